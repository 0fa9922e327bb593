package io.siml.core.imaging;

import io.siml.core.InputException;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Sieve;
import io.siml.core.estimate.Siml;
import io.siml.core.map.Grid;
import io.siml.core.map.SkyGrid;
import io.siml.core.sky.NamedSource;
import io.siml.core.sky.Site;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How windows are imaged. It is immutable: start from {@link #defaults}, and each {@code with} method gives a copy. */
public final class ImagingSettings implements Serializable, Cloneable {
    private static final long serialVersionUID = 1L;
    private static final int MAX_PEAKS = 1000;
    private static final String BRIGHT = "bright";
    private static final double REFERENCE_PASCALS = 20e-6;

    private Grid grid = new SkyGrid(128, 1);
    private List<Method> methods = List.of(Method.SIML);
    private Sieve sieve = new Sieve.Auto();
    private @Nullable Double noise;
    private @Nullable Vector3 coherenceReference;
    private @Nullable Site site;
    private List<NamedSource> catalogue = List.of();
    private List<Watch> watches = List.of();
    private int sources;
    private int peaks = 10;
    private boolean exact;
    private boolean bicProfile;
    private boolean surround;
    private double fullScaleDb;
    private boolean selfcal;
    private List<String> subtracted = List.of();
    private List<Stokes> stokes = List.of();
    private @Nullable AlertRules detection;

    private ImagingSettings() {}

    /** SiML with the automatic sieve and estimated noise, the whole sky on 128 × 128 pixels, and 10 peaks. */
    public static ImagingSettings defaults() {
        return new ImagingSettings();
    }

    public ImagingSettings withGrid(Grid value) {
        return copy(next -> next.grid = value);
    }

    /** Each gives its own result from the same covariance. */
    public ImagingSettings withMethods(List<Method> value) {
        if (value.isEmpty()) {
            throw new InputException("at least one method is needed.");
        }
        return copy(next -> next.methods = value.stream().distinct().toList());
    }

    public ImagingSettings withSieve(Sieve value) {
        return copy(next -> next.sieve = value);
    }

    /** The known noise power of each sensor, in the units of |y|². */
    public ImagingSettings withNoise(double value) {
        Siml.checkNoise(value);
        return copy(next -> next.noise = value);
    }

    /** The direction, or the point of a near field, that SiML's results measure coherence with. */
    public ImagingSettings withCoherence(Vector3 value) {
        return copy(next -> next.coherenceReference = value);
    }

    /** The number of point sources for {@link Method#SML}. */
    public ImagingSettings withSources(int value) {
        return copy(next -> next.sources = value);
    }

    public ImagingSettings withPeaks(int value) {
        if (value < 0 || value > MAX_PEAKS) {
            throw new InputException("peaks must be from 0 to " + MAX_PEAKS + ", but is " + value + ".");
        }
        return copy(next -> next.peaks = value);
    }

    /** Rules out single precision, warm starts and interpolated maps. */
    public ImagingSettings withExact(boolean value) {
        return copy(next -> next.exact = value);
    }

    /** Whether results carry the BIC profile. */
    public ImagingSettings withBicProfile(boolean value) {
        return copy(next -> next.bicProfile = value);
    }

    /** Whether {@link Method#REFINED} also models the sky outside the grid. */
    public ImagingSettings withSurround(boolean value) {
        return copy(next -> next.surround = value);
    }

    /** Gives results celestial coordinates. */
    public ImagingSettings withSite(Site value) {
        return copy(next -> next.site = value);
    }

    /** Sources to name peaks after, beside the Sun and the bright radio sources. */
    public ImagingSettings withCatalogue(List<NamedSource> value) {
        return copy(next -> next.catalogue = List.copyOf(value));
    }

    /** Places whose power every result reports. */
    public ImagingSettings withWatches(List<Watch> value) {
        if (value.size() > Watch.MAX_COUNT
                || value.stream().map(Watch::name).distinct().count() < value.size()) {
            throw new InputException("up to " + Watch.MAX_COUNT + " places can be watched, each with its own name.");
        }
        return copy(next -> next.watches = List.copyOf(value));
    }

    /** The pascals of a time sample of 1, which makes levels sound pressure levels. */
    public ImagingSettings withSensitivity(double pascals) {
        if (!(pascals > 0 && Double.isFinite(pascals))) {
            throw new InputException("the sensitivity must be above 0 Pa, but is " + pascals + ".");
        }
        return copy(next -> next.fullScaleDb = 20 * Math.log10(pascals / REFERENCE_PASCALS));
    }

    /** Whether gains are solved from the known sources. The solution is in the channel's memory. */
    public ImagingSettings withSelfcal(boolean value) {
        return copy(next -> next.selfcal = value);
    }

    /** The known sources to take out before imaging. The name "bright" stands for the Sun and all built-in ones. */
    public ImagingSettings withSubtracted(List<String> names) {
        return copy(next -> next.subtracted = List.copyOf(names));
    }

    /** The parameters to map, from two polarisations. A result's own map stays that of I. */
    public ImagingSettings withStokes(List<Stokes> value) {
        return copy(next -> next.stokes = Stokes.planes(value));
    }

    /** Compares each window with a running background, which is in the channel's memory. */
    public ImagingSettings withDetection(AlertRules rules) {
        return copy(next -> next.detection = rules);
    }

    public Optional<AlertRules> detection() {
        return Optional.ofNullable(detection);
    }

    public boolean selfcal() {
        return selfcal;
    }

    public List<Stokes> stokes() {
        return stokes;
    }

    boolean subtracts() {
        return !subtracted.isEmpty();
    }

    boolean subtracts(String name) {
        return subtracted.stream()
                .anyMatch(wanted -> isNamed(name, wanted)
                        || (isNamed(BRIGHT, wanted) && builtInNames().anyMatch(name::equals)));
    }

    /** Whether the two polarisations must stay apart until a window is whole. */
    public boolean needsPolarisations() {
        return selfcal || subtracts() || !stokes.isEmpty();
    }

    void checkKnownSources() {
        if (site == null && catalogue.stream().anyMatch(source -> source.local() == null)) {
            throw new InputException("a catalogue needs a site, from --site or from Earth-centred coordinates.");
        }
        if (site == null
                && !Stream.concat(
                                watches.stream(),
                                detection().stream()
                                        .flatMap(rules -> rules.mutes().stream())
                                        .map(AlertRules.Mute::place))
                        .allMatch(Watch.Local.class::isInstance)) {
            throw new InputException("watching or muting a celestial source needs a site, from --site or the layout.");
        }
        if (selfcal && site == null && catalogue.isEmpty()) {
            throw new InputException(
                    "--selfcal needs known sources: give --site for the built-in ones, or --catalogue.");
        }
        for (String wanted : subtracted) {
            if (catalogue.stream().noneMatch(source -> isNamed(source.name(), wanted))) {
                if (Stream.concat(builtInNames(), Stream.of(BRIGHT)).noneMatch(name -> isNamed(name, wanted))) {
                    throw new InputException("--subtract knows no source '" + wanted + "'. It takes " + BRIGHT
                            + ", a name of the --catalogue, or one of "
                            + builtInNames().toList() + ".");
                }
                if (site == null) {
                    throw new InputException("--subtract " + wanted + " needs a site, from --site or the layout.");
                }
            }
        }
    }

    private static Stream<String> builtInNames() {
        return Stream.concat(
                Stream.of(NamedSource.SUN), NamedSource.BRIGHT.stream().map(NamedSource::name));
    }

    private static boolean isNamed(String name, String wanted) {
        return name.replaceAll("[ _]", "").equalsIgnoreCase(wanted.replaceAll("[ _]", ""));
    }

    /** The level of a mean square of 1. */
    double fullScaleDb() {
        return fullScaleDb;
    }

    public List<Watch> watches() {
        return watches;
    }

    public Optional<Site> site() {
        return Optional.ofNullable(site);
    }

    public List<NamedSource> catalogue() {
        return catalogue;
    }

    public Grid grid() {
        return grid;
    }

    public List<Method> methods() {
        return methods;
    }

    public Sieve sieve() {
        return sieve;
    }

    public OptionalDouble noise() {
        return noise == null ? OptionalDouble.empty() : OptionalDouble.of(noise);
    }

    public Optional<Vector3> coherenceReference() {
        return Optional.ofNullable(coherenceReference);
    }

    public int sources() {
        return sources;
    }

    public int peaks() {
        return peaks;
    }

    public boolean exact() {
        return exact;
    }

    public boolean bicProfile() {
        return bicProfile;
    }

    public boolean surround() {
        return surround;
    }

    /** The algebra to sum snapshots with. */
    public LinearAlgebra summingAlgebra() {
        return exact ? LinearAlgebra.fastest() : LinearAlgebra.fastest().single();
    }

    boolean needsSiml() {
        return methods.contains(Method.SIML) || methods.contains(Method.REFINED);
    }

    private ImagingSettings copy(Consumer<ImagingSettings> change) {
        try {
            ImagingSettings next = (ImagingSettings) clone();
            change.accept(next);
            return next;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
