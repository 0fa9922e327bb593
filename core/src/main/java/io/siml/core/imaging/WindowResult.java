package io.siml.core.imaging;

import io.siml.core.frontend.NamedBand;
import io.siml.core.observation.Channel;
import io.siml.core.sky.Site;
import io.siml.core.source.ChannelData;
import io.siml.core.window.Window;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * The result for one window of one channel, or of a band.
 *
 * @param site where the array stands, if that is known
 * @param calibration names the gains and the choice of sensors that the job used; absent for a file
 * @param fits where the map was archived
 * @param band that it is the sum over, or a part of
 * @param data of a channel that is on its way into a band, whose sources are fitted to all channels at once
 */
public record WindowResult(
        Channel channel,
        Window window,
        Tally tally,
        SensorHealth health,
        Method method,
        Outcome outcome,
        Optional<Site> site,
        Optional<String> calibration,
        Optional<String> fits,
        List<Warning> warnings,
        Optional<NamedBand> band,
        Optional<ChannelData> data) {

    private static final int MAX_NAMED_CALIBRATIONS = 10;

    /**
     * What went into a window.
     *
     * @param blanked snapshots that were cut out as interference, beside those that were used
     * @param fill snapshots received over snapshots expected, if the rate is known
     * @param channels for a band, how many channels its map is the sum of
     */
    public record Tally(long snapshots, long blanked, OptionalDouble fill, OptionalInt channels) {}

    public long snapshots() {
        return tally.snapshots();
    }

    public OptionalDouble fill() {
        return tally.fill();
    }

    /** How many sensors were used. */
    public int sensors() {
        return health.powers().length - health.flags().size();
    }

    /** The other sensors, by their row in the layout. */
    public List<Integer> flagged() {
        return List.copyOf(health.flags().keySet());
    }

    public Optional<Outcome.Estimate> estimate() {
        return outcome instanceof Outcome.Estimate estimate ? Optional.of(estimate) : Optional.empty();
    }

    public Optional<String> problem() {
        return outcome instanceof Outcome.Problem problem ? Optional.of(problem.reason()) : Optional.empty();
    }

    public WindowResult archivedAt(String path) {
        return new WindowResult(
                channel,
                window,
                tally,
                health,
                method,
                outcome,
                site,
                calibration,
                Optional.of(path),
                warnings,
                band,
                data);
    }

    public WindowResult withOutcome(Outcome other) {
        return new WindowResult(
                channel, window, tally, health, method, other, site, calibration, fits, warnings, band, data);
    }

    public WindowResult withWarning(Warning warning) {
        return new WindowResult(
                channel,
                window,
                tally,
                health,
                method,
                outcome,
                site,
                calibration,
                fits,
                Warning.join(warnings, List.of(warning)),
                band,
                data);
    }

    /** Without the channel's data, which a band's sum does not keep. */
    public WindowResult withoutData() {
        return new WindowResult(
                channel,
                window,
                tally,
                health,
                method,
                outcome,
                site,
                calibration,
                fits,
                warnings,
                band,
                Optional.empty());
    }

    public WindowResult inBand(
            NamedBand wanted, SensorHealth itsHealth, Outcome itsOutcome, Optional<ChannelData> itsData) {
        return new WindowResult(
                channel,
                window,
                tally,
                itsHealth,
                method,
                itsOutcome,
                site,
                calibration,
                fits,
                warnings,
                Optional.of(wanted),
                itsData);
    }

    /** A window that saw a change of calibration names both. */
    public static Optional<String> joinCalibrations(Stream<String> names) {
        return names.flatMap(name -> Arrays.stream(name.split(" \\+ ")))
                .filter(name -> !name.isEmpty())
                .distinct()
                .sorted()
                .limit(MAX_NAMED_CALIBRATIONS)
                .reduce((one, other) -> one + " + " + other);
    }
}
