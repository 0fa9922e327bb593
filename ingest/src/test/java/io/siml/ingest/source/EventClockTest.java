package io.siml.ingest.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.Scenes;
import io.siml.core.window.Window;
import io.siml.core.window.Windows;
import io.siml.ingest.admission.IntakeRules;
import io.siml.ingest.admission.PartitionHistory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;

class EventClockTest {
    private static final long SECOND = 1_000_000_000;

    private final PartitionState first = partition(0);
    private final PartitionState second = partition(1);
    private long wallClock;
    private EventClock clock = clock(1);

    private EventClock clock(long windowSeconds) {
        return new EventClock(
                new IntakeRules(
                        Map.of(),
                        Windows.tumbling(Duration.ofSeconds(windowSeconds)),
                        Duration.ofMillis(500),
                        Duration.ofSeconds(5),
                        Duration.ZERO,
                        IntakeRules.Limits.DEFAULT,
                        Window.ALL),
                () -> wallClock);
    }

    private static PartitionState partition(int number) {
        return new PartitionState(new TopicPartition("t", number), 0, new PartitionHistory());
    }

    private void receive(PartitionState state, double startSeconds, double seconds) {
        state.history.add(Scenes.block(new ZMatrixRMaj(100, 2), (long) (startSeconds * SECOND), 100 / seconds));
        state.noteUsableData();
    }

    private void allQuietFor(long seconds) {
        quiet(first, seconds);
        quiet(second, seconds);
    }

    private static void quiet(PartitionState state, long seconds) {
        state.noteKeptUp(0);
        state.noteKeptUp(seconds * SECOND);
    }

    private long closedSecond() {
        return clock.read(List.of(first, second), Long.MAX_VALUE).closedEnd() / SECOND;
    }

    @Test
    void slowestPartitionHoldsWindowsOpenUntilItIsConfirmedEmpty() {
        receive(first, 20.6, 0.1);
        receive(second, 3.4, 0.1);
        wallClock += 3600 * SECOND;
        assertThat(closedSecond()).isEqualTo(2);
        quiet(second, 6);
        assertThat(closedSecond()).isEqualTo(20);
    }

    @Test
    void longBlockLeavesItsWindowsOpenForOtherChannelsAndTheNextBlock() {
        receive(first, 10, 29.5);
        receive(second, 10, 29.5);
        allQuietFor(30);
        assertThat(closedSecond()).isEqualTo(9);
        allQuietFor(35);
        assertThat(closedSecond()).isEqualTo(40);
    }

    @Test
    void silenceClosesTheLastWindowAndNoLaterOne() {
        receive(first, 7.2, 0.1);
        allQuietFor(1000);
        assertThat(closedSecond()).isEqualTo(8);
    }

    @Test
    void silenceOfOneReaderIsNotSilenceOfTheTopic() {
        receive(first, 7.2, 0.1);
        allQuietFor(1000);
        assertThat(clock.read(List.of(first, second), 0)).isEqualTo(new EventClock.Reading(6 * SECOND, true));
    }

    @Test
    void pauseDoesNotCutALongWindowShort() {
        clock = clock(60);
        receive(first, 70, 0.1);
        allQuietFor(45);
        assertThat(closedSecond()).isEqualTo(60);
        allQuietFor(51);
        assertThat(closedSecond()).isEqualTo(120);
    }

    @Test
    void burstAfterSilenceWaitsForPartitionsThatStillSeemQuiet() {
        allQuietFor(100);
        assertThat(closedSecond()).isNegative();
        receive(first, 10.6, 0.1);
        assertThat(closedSecond()).isEqualTo(10);
        receive(first, 50.6, 0.1);
        assertThat(closedSecond()).isEqualTo(10);
        wallClock += 5 * SECOND;
        assertThat(closedSecond()).isEqualTo(50);
    }
}
