package io.siml.deploy.cli;

import java.nio.file.Path;
import picocli.CommandLine;

/** Reads a YAML file as a command does, without running it. */
public final class ConfigFiles {
    private static final CommandLine PARSER = Main.parser();

    private ConfigFiles() {}

    public static void read(Path file) {
        Subcommand command = Main.chosenIn(PARSER.parseArgs("run", "--config", file.toString()));
        command.config.applyFile();
        command.config.arrays();
    }
}
