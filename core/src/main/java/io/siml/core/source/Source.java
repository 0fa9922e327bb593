package io.siml.core.source;

import io.siml.core.array.Vector3;
import io.siml.core.map.Peak;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;

/**
 * A significant point source.
 *
 * @param point a unit direction, or in the near field a point in metres
 * @param positionError the root mean square of its distance from the truth, in degrees or metres
 * @param levelDb its mean square at the array, for time samples
 * @param celestial if the site is known
 * @param track the same in successive windows of a stream
 * @param stokes I, Q, U and V, or nothing; one that is not known is NaN
 */
public record Source(
        Vector3 point,
        Peak.Power power,
        double positionError,
        OptionalDouble levelDb,
        Optional<Peak.Celestial> celestial,
        OptionalLong track,
        double[] stokes) {
    public Source(
            Vector3 point,
            Peak.Power power,
            double positionError,
            OptionalDouble levelDb,
            Optional<Peak.Celestial> celestial,
            OptionalLong track) {
        this(point, power, positionError, levelDb, celestial, track, new double[0]);
    }

    /** From the shares of its power that Q, U and V have. */
    public Source polarised(double q, double u, double v) {
        return new Source(
                point,
                power,
                positionError,
                levelDb,
                celestial,
                track,
                DoubleStream.of(1, q, u, v).map(share -> share * power.value()).toArray());
    }

    public Source withCelestial(Peak.Celestial place) {
        return new Source(point, power, positionError, levelDb, Optional.of(place), track, stokes);
    }

    public Source withTrack(long id) {
        return new Source(point, power, positionError, levelDb, celestial, OptionalLong.of(id), stokes);
    }

    /** With its level against another reference. */
    public Source louderBy(double decibels) {
        return new Source(
                point,
                power,
                positionError,
                levelDb.stream().map(level -> level + decibels).findAny(),
                celestial,
                track,
                stokes);
    }

    public Optional<String> name() {
        return celestial.flatMap(Peak.Celestial::name);
    }
}
