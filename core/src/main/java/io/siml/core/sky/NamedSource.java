package io.siml.core.sky;

import io.siml.core.InputException;
import io.siml.core.array.Vector3;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A known source. A fixed one is at its ICRS (J2000) right ascension and declination in degrees.
 *
 * @param local for one that stands still at the array instead: its direction, or if {@code near} its place in metres
 * @param power against the others, roughly
 */
public record NamedSource(
        String name, double ra, double dec, @Nullable Vector3 local, boolean near, double power)
        implements Serializable {
    public static final String SUN = "Sun";

    /** The brightest radio sources below 300 MHz, with what a station's long baselines see of them against Cas A. */
    public static final List<NamedSource> BRIGHT = List.of(
            new NamedSource("Cas A", 350.866, 58.812),
            new NamedSource("Cyg A", 299.868, 40.734),
            new NamedSource("Tau A", 83.633, 22.015).withPower(0.12),
            new NamedSource("Vir A", 187.706, 12.391).withPower(0.13),
            new NamedSource("Cen A", 201.365, -43.019).withPower(0.2),
            new NamedSource("Sgr A", 266.417, -29.008).withPower(0.2),
            new NamedSource("Her A", 252.784, 4.993).withPower(0.05),
            new NamedSource("Hya A", 139.524, -12.096).withPower(0.04),
            new NamedSource("Pic A", 79.957, -45.779).withPower(0.04),
            new NamedSource("For A", 50.674, -37.208).withPower(0.04),
            new NamedSource("Pup A", 125.529, -42.980).withPower(0.03),
            new NamedSource("3C 353", 260.117, -0.980).withPower(0.025),
            new NamedSource("PKS 2356-61", 359.768, -60.917).withPower(0.015),
            new NamedSource("3C 444", 333.607, -17.027).withPower(0.01));

    private static final int MAX_NAME_LENGTH = 64;

    public NamedSource {
        checkName(name);
        if (!(ra >= 0 && ra <= 360 && Math.abs(dec) <= 90)) {
            throw new InputException("a source needs an ra from 0 to 360 and a dec from -90 to 90.");
        }
        if (!(power >= 0 && Double.isFinite(power)) || (local != null && !Double.isFinite(local.dot(local)))) {
            throw new InputException("a source needs a finite place, and a power of 0 or more.");
        }
    }

    public NamedSource(String name, double ra, double dec) {
        this(name, ra, dec, null, false, 1);
    }

    public static NamedSource toward(String name, Vector3 direction) {
        return new NamedSource(name, 0, 0, direction, false, 1);
    }

    public static NamedSource at(String name, Vector3 metres) {
        return new NamedSource(name, 0, 0, metres, true, 1);
    }

    public NamedSource withPower(double relative) {
        return new NamedSource(name, ra, dec, local, near, relative);
    }

    /** Empty for a fixed one without a site. It may be below the horizon. */
    public Optional<Vector3> pointIn(Optional<SkyFrame> frame) {
        return Optional.ofNullable(local).or(() -> frame.map(sky -> sky.toLocal(ra, dec)));
    }

    public static void checkName(String name) {
        if (name.isBlank() || name.length() > MAX_NAME_LENGTH) {
            throw new InputException("a source needs a name of 1 to " + MAX_NAME_LENGTH + " characters.");
        }
    }
}
