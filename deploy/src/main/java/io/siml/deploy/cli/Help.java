package io.siml.deploy.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lays out each command's help: examples first, and then the options by subject. */
final class Help {
    private static final String OTHER = "General";

    /** Each subject, with its options. */
    private static final String SUBJECTS = """
            Kafka: kafka topic kafka-property kafka-config
            The array: array antenna-set name frequency speed conjugate site
            The recording: start rate snapshots polarisations subband dataset raw realtime
            The simulation: source fail sensor-noise seed for save-array
            Windows: window slide lateness silence max-ahead from to until-end
            Channels: band bands channels pool fft blank
            Calibration: gains selfcal save-gains catalogue subtract
            The map: method pixels extent centre sphere plane stokes peaks watch sensitivity
            The estimator: sieve noise sources coherence bic surround exact
            Alerts: threshold mute min-elevation no-detect quiet-after webhook
            Results: out cube json no-png keep keep-size database database-password-file keep-history
            The page: port bind token-file photo
            The job: checkpoints parallelism rewrite group transactional-id-prefix max-frequencies max-open-windows
            Flink: flink-property
            Topics: results-topic alerts-topic dead-letter-topic calibration-topic
            The movie: fps max-frames range
            """;

    private static final Map<String, List<String>> EXAMPLES = Map.of(
            "demo", List.of("", "--method siml,refined"),
            "run",
                    List.of(
                            "--kafka localhost:9092 --topic sky --array array.csv --out out --checkpoints state"
                                    + " --port 8080",
                            "--config job.yaml"),
            "dashboard", List.of("--config job.yaml", "--out out"),
            "image",
                    List.of(
                            "station.uvh5 --selfcal --out out",
                            "take.wav --array mics.csv --band 1kHz,4kHz --window 1s --port 8080"),
            "check", List.of("take.wav --array mics.csv"),
            "movie", List.of("night.gif --out out --frequency 68.35938MHz --range 0,2e5"),
            "replay", List.of("station.uvh5 --kafka localhost:9092 --topic sky --realtime"),
            "simulate", List.of("sky.npy --save-array array.csv --source az=120,el=50"),
            "calibrate", List.of("--kafka localhost:9092 --topic sky --array array.csv --gains gains.csv"),
            "broker", List.of("--port 9092"));

    /** What a command takes from a shared file or for a clear refusal, but has no use for. */
    private static final Map<String, Set<String>> UNLISTED = Map.of(
            "replay",
            ReplayCommand.OF_THE_JOB,
            "calibrate",
            Set.of("--conjugate", "--blank", "--fft", "--band", "--bands", "--channels", "--pool", "--speed"));

    private Help() {}

    static void installOn(CommandLine root) {
        root.getSubcommands().forEach((name, command) -> {
            if (EXAMPLES.containsKey(name)) {
                command.getHelpSectionMap()
                        .put(
                                UsageMessageSpec.SECTION_KEY_DESCRIPTION,
                                help -> help.description()
                                        + heading("Examples")
                                        + EXAMPLES.get(name).stream()
                                                .map(words -> ("  siml " + name + " " + words).stripTrailing()
                                                        + System.lineSeparator())
                                                .collect(Collectors.joining())
                                        + (help.commandSpec()
                                                        .positionalParameters()
                                                        .isEmpty()
                                                ? ""
                                                : System.lineSeparator()));
                command.getHelpSectionMap()
                        .put(
                                UsageMessageSpec.SECTION_KEY_OPTION_LIST,
                                help -> options(help, UNLISTED.getOrDefault(name, Set.of())));
            }
        });
    }

    private static String heading(String text) {
        return String.format("%n%s:%n", text);
    }

    private static String options(CommandLine.Help help, Set<String> unlisted) {
        List<OptionSpec> left = new ArrayList<>(help.commandSpec().options());
        left.removeIf(option -> unlisted.contains(option.longestName()));
        StringBuilder text = new StringBuilder();
        for (String line : SUBJECTS.lines().toList()) {
            List<OptionSpec> own = Arrays.stream(
                            line.substring(line.indexOf(':') + 2).split(" "))
                    .flatMap(name ->
                            left.stream().filter(option -> option.longestName().equals("--" + name)))
                    .toList();
            left.removeAll(own);
            text.append(section(help, line.substring(0, line.indexOf(':')), own));
        }
        return text.append(section(help, OTHER, left)).toString();
    }

    private static String section(CommandLine.Help help, String title, List<OptionSpec> options) {
        return options.isEmpty()
                ? ""
                : heading(title)
                        + help.optionListExcludingGroups(
                                options, help.createDefaultLayout(), null, help.parameterLabelRenderer());
    }
}
