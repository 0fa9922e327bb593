package io.siml.core.monitor;

import io.siml.core.detect.Change;
import io.siml.core.imaging.ArraySetup;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** An array's alarms for what its channels see. */
public record SkyAlarms(EventAlarm events, InterferenceAlarm interference, NoiseAlarm noise) {
    static final SkyAlarms FRESH = new SkyAlarms(EventAlarm.FRESH, InterferenceAlarm.FRESH, NoiseAlarm.FRESH);

    SkyAlarms step(ArrayReport report, ArraySetup setup, Consumer<Alert> alerts) {
        Scene scene = new Scene(report, setup);
        List<Change> changes = report.changes();
        List<Candidate> found = Candidate.merged(IntStream.range(0, changes.size())
                .boxed()
                .flatMap(c -> changes.get(c).finds().stream()
                        .map(find -> Candidate.of(find, changes.get(c).field(), c, c + 1))));
        InterferenceAlarm transmitters = setup.imaging().detection().isPresent()
                ? interference.step(scene, found, alerts)
                : interference.stopped(report.window().startNanos(), alerts);
        return new SkyAlarms(
                events.step(scene, found, transmitters.places(), alerts), transmitters, noise.step(report, alerts));
    }
}
