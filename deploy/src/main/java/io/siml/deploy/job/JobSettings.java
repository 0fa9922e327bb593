package io.siml.deploy.job;

import io.siml.core.InputException;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.window.Window;
import io.siml.ingest.admission.IntakeRules;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.kafka.CalibrationTopic;
import io.siml.ingest.kafka.Topics;
import io.siml.pipeline.stage.Premises;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Everything that defines the job.
 *
 * @param quietAfter how long an array may give no window before that is an alert
 */
public record JobSettings(
        InputTopic input,
        CalibrationTopic calibrations,
        OutputTopics topics,
        IntakeRules rules,
        Destinations destinations,
        Duration quietAfter,
        int parallelism) {
    /** Flink divides keyed state into this many groups, and a checkpoint cannot be restored with another number. */
    static final int MAX_PARALLELISM = 128;

    public JobSettings {
        List<String> names = List.of(input.topic(), topics.results(), topics.deadLetters(), topics.alerts());
        if (names.stream().map(Topics::checkName).distinct().count() < names.size()) {
            throw new InputException("the job's topics must all differ, but are " + names + ".");
        }
        if (parallelism < 1 || parallelism > MAX_PARALLELISM) {
            throw new InputException(
                    "--parallelism must be from 1 to " + MAX_PARALLELISM + ", but is " + parallelism + ".");
        }
    }

    /** By name. */
    public Map<String, ArraySetup> arrays() {
        return rules.arrays();
    }

    /** Whether the job works through a past span, perhaps beside the live job. It then raises no alerts. */
    public boolean isReprocessing() {
        return rules.span().endNanos() != Window.ALL.endNanos();
    }

    /**
     * Imaging settings and calibrations may change freely. The names are in users' checkpoints, and so never change.
     */
    Premises premises(Topics kafka) {
        Map<String, String> premises = new HashMap<>();
        premises.put("--topic", input.topic());
        premises.put("the topic of id", kafka.id(input.topic()));
        premises.put("--window", seconds(rules.windows().sizeNanos()));
        premises.put("--slide", seconds(rules.windows().slideNanos()));
        premises.put(
                "--to",
                isReprocessing()
                        ? rules.span().end() + " and --from " + rules.span().start()
                        : "left out");
        arrays().forEach((name, setup) -> {
            setup.frontend()
                    .band()
                    .ifPresent(
                            band -> premises.put("for '" + name + "' the --band", band.lowHz() + "," + band.highHz()));
            ByteBuffer positions = ByteBuffer.allocate(
                    3 * Double.BYTES * setup.array().layout().size());
            setup.array()
                    .layout()
                    .positions()
                    .forEach(p ->
                            positions.putDouble(p.east()).putDouble(p.north()).putDouble(p.up()));
            premises.put(
                    "an array '" + name + "' whose positions hash to",
                    UUID.nameUUIDFromBytes(positions.array()).toString());
        });
        return new Premises(premises);
    }

    private static String seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString() + "s";
    }
}
