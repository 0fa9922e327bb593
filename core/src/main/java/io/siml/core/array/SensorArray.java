package io.siml.core.array;

import io.siml.core.InputException;
import java.io.Serializable;

/**
 * An instrument.
 *
 * @param conjugated whether its data follow the phase sign opposite to that of {@link Manifold}
 */
public record SensorArray(Layout layout, double speedMetresPerSecond, boolean conjugated) implements Serializable {
    public static final double SPEED_OF_LIGHT = 299_792_458;

    public SensorArray {
        if (!(speedMetresPerSecond > 0 && Double.isFinite(speedMetresPerSecond))) {
            throw new InputException("the speed must be above 0 m/s, but is " + speedMetresPerSecond + ".");
        }
    }

    public static SensorArray radio(Layout layout) {
        return new SensorArray(layout, SPEED_OF_LIGHT, false);
    }

    public double wavelengthMetres(double frequencyHz) {
        return speedMetresPerSecond / frequencyHz;
    }

    /** Of the sensors that are in use. */
    public Manifold manifoldAt(double frequencyHz) {
        return new Manifold(
                layout.sensors().stream()
                        .filter(Sensor::use)
                        .map(Sensor::position)
                        .toList(),
                wavelengthMetres(frequencyHz));
    }
}
