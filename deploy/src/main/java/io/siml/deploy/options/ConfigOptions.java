package io.siml.deploy.options;

import io.siml.core.InputException;
import io.siml.core.imaging.ArraySetup;
import io.siml.deploy.options.array.ArrayChoice;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.FrontendOptions;
import io.siml.deploy.options.array.ImagingOptions;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command, and the rule that merges flags with the file: flags win. */
public final class ConfigOptions {

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--config", paramLabel = "FILE", description = "A YAML file with any option as a key. Flags win.")
    private @Nullable Path file;

    @Option(names = "--verbose", description = "Show Flink's and Kafka's logs, and stack traces.")
    private boolean verbose;

    private List<ConfigFile> entries = List.of();

    /** Fills in the options that no flag gave. Keys of other commands are passed over, so one file serves all. */
    public void applyFile() {
        if (file != null) {
            Set<String> keys = new HashSet<>();
            command.root().subcommands().values().forEach(other -> keys.addAll(keysOf(other.getCommandSpec())));
            keys.removeAll(Set.of("config", "help", "version"));
            ConfigFile config = ConfigFile.read(file, keys);
            Set<String> arrayKeys = new HashSet<>(keysOf(CommandSpec.forAnnotatedObject(new ArrayOptions())));
            arrayKeys.addAll(keysOf(CommandSpec.forAnnotatedObject(new FrontendOptions())));
            arrayKeys.addAll(keysOf(CommandSpec.forAnnotatedObject(new ImagingOptions())));
            entries = config.arrays(arrayKeys);
            command.options().stream()
                    .filter(option -> !isFlagged(option.longestName()))
                    .forEach(config::applyTo);
        }
    }

    public boolean verbose() {
        return verbose;
    }

    public boolean isFlagged(String name) {
        return command.commandLine().getParseResult().hasMatchedOption(name);
    }

    /** The file's list of arrays, or the one that --name picks from it, or else the one array of the other options. */
    public List<ArrayChoice> arrays() {
        List<ArrayChoice> listed =
                entries.stream().map(entry -> choice(Optional.of(entry))).toList();
        ArrayChoice plain = choice(Optional.empty());
        List<String> names =
                listed.stream().map(choice -> choice.array().name()).toList();
        if (new HashSet<>(names).size() < names.size()) {
            throw new InputException(file + ": each array needs a name of its own, but they are " + names + ".");
        }
        if (listed.isEmpty()) {
            return List.of(plain);
        }
        if (!isFlagged("--name")) {
            return listed;
        }
        int picked = names.indexOf(plain.array().name());
        if (picked < 0 && listed.size() > 1) {
            throw new InputException(file + " has no array '" + plain.array().name() + "'. It lists " + names + ".");
        }
        ArrayChoice choice = listed.get(Math.max(0, picked));
        choice.array().rename(plain.array().name());
        return List.of(choice);
    }

    /** The arrays of a job, by name. */
    public Map<String, ArraySetup> setups() {
        Map<String, ArraySetup> setups = new TreeMap<>();
        arrays().forEach(choice -> setups.put(choice.array().name(), choice.setup()));
        return setups;
    }

    /** For the commands that work on one array. */
    public ArrayChoice array() {
        List<ArrayChoice> all = arrays();
        if (all.size() > 1) {
            throw new InputException(file + " lists " + all.size() + " arrays. Pick one with --name.");
        }
        return all.get(0);
    }

    private ArrayChoice choice(Optional<ConfigFile> entry) {
        return new ArrayChoice(
                filled(new ArrayOptions(), entry),
                filled(new FrontendOptions(), entry),
                filled(new ImagingOptions(), entry));
    }

    private <T> T filled(T options, Optional<ConfigFile> entry) {
        for (OptionSpec option : CommandSpec.forAnnotatedObject(options).options()) {
            String name = option.longestName();
            OptionSpec general = command.findOption(name);
            if (general != null) {
                option.setValue(general.getValue());
            }
            if (!isFlagged(name) || name.equals("--name")) {
                entry.ifPresent(values -> values.applyTo(option));
            }
        }
        return options;
    }

    private static List<String> keysOf(CommandSpec spec) {
        return spec.options().stream().map(ConfigFile::keyOf).toList();
    }
}
