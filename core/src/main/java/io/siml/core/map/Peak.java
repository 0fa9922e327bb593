package io.siml.core.map;

import io.siml.core.array.Vector3;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * A local maximum of a map. It need not be a source.
 *
 * @param point a unit direction, whose east and north parts are l and m, or in the near field a point in metres
 * @param value the map's height there, which depends on the beam
 * @param power of the source that it is, or that a further one there would have; absent if the array cannot tell
 * @param coherence with the direction that was asked for, from 0 to 1
 * @param celestial if the site is known
 * @param track of the source that it is
 */
public record Peak(
        Vector3 point,
        double value,
        Optional<Power> power,
        OptionalDouble coherence,
        Optional<Celestial> celestial,
        OptionalLong track) {
    /** ICRS coordinates in degrees, and the known source that is there. */
    public record Celestial(double ra, double dec, Optional<String> name) {}

    /** What each sensor receives from a point source there, in the units of |y|². */
    public record Power(double value, double standardError) {}

    public Peak(Vector3 point, double value) {
        this(point, value, Optional.empty(), OptionalDouble.empty(), Optional.empty(), OptionalLong.empty());
    }

    public Peak withPower(Optional<Power> fitted) {
        return new Peak(point, value, fitted, coherence, celestial, track);
    }

    public Peak withCoherence(double degree) {
        return new Peak(point, value, power, OptionalDouble.of(degree), celestial, track);
    }

    public Peak withCelestial(Celestial place) {
        return new Peak(point, value, power, coherence, Optional.of(place), track);
    }

    public Peak withTrack(long id) {
        return new Peak(point, value, power, coherence, celestial, OptionalLong.of(id));
    }
}
