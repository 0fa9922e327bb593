package io.siml.core.frontend;

import java.util.List;
import java.util.Map;

/**
 * What one task has read of the calibrations, for its checkpoint.
 *
 * @param task its index
 * @param logs how many logs it has read from, since a deleted one starts again at offset 0
 * @param lastPlaces by array, the latest time that it has prepared
 */
public record CalibrationLog(
        int task, int logs, CalibrationUpdates.Position position, List<Entry> entries, Map<String, Long> lastPlaces) {
    /** A calibration's record, and the time from which it holds. */
    public record Entry(String array, long startNanos, byte[] record) {}
}
