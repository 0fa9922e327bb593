package io.siml.core.array;

import java.io.Serializable;
import java.util.List;

/**
 * Says which calibration some data went through. It travels with the data's sum, so that a map and its label agree.
 *
 * @param unused the rows of the sensors that are to stay out of the maps
 * @param withoutGain the rows whose gain is 0 for this data
 */
public record CalibrationTag(String name, List<Integer> unused, List<Integer> withoutGain) implements Serializable {
    public CalibrationTag {
        unused = List.copyOf(unused);
        withoutGain = List.copyOf(withoutGain);
    }

    public CalibrationTag(String name, List<Integer> unused) {
        this(name, unused, List.of());
    }
}
