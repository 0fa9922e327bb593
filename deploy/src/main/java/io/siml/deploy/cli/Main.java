package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.deploy.options.values.Conversions;
import io.siml.deploy.process.Failures;
import io.siml.deploy.process.StopSignal;
import java.util.List;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Exit status: 0 done, 2 bad usage or input, 1 anything else. */
@Command(
        name = "siml",
        description = "A live imager for sensor arrays.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        subcommands = {
            DemoCommand.class,
            RunCommand.class,
            DashboardCommand.class,
            ImageCommand.class,
            CheckCommand.class,
            MovieCommand.class,
            ReplayCommand.class,
            SimulateCommand.class,
            CalibrateCommand.class,
            JobCommand.class,
            BrokerCommand.class,
            CommandLine.HelpCommand.class
        })
public final class Main {
    private Main() {}

    public static void main(String[] args) throws ReflectiveOperationException {
        System.setProperty("java.awt.headless", "true");
        System.exit(run(StopSignal.fromOperatingSystem(), args));
    }

    /** Runs one command and returns its exit status. */
    public static int run(StopSignal stop, String... args) {
        CommandLine commandLine = parser();
        Subcommand command = null;
        try {
            CommandLine.ParseResult parsed = commandLine.parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return ExitCode.OK;
            }
            if (!parsed.hasSubcommand()) {
                commandLine.usage(System.err);
                return ExitCode.USAGE;
            }
            command = chosenIn(parsed);
            if (command instanceof JobCommand) {
                throw new InputException(
                        "a cluster gets the job from Flink's own client: flink run siml-job.jar FILE.yaml");
            }
            command.config.applyFile();
            Logging.configure(command.config.verbose());
            return command.run(stop);
        } catch (ParameterException e) {
            return fail(ExitCode.USAGE, usageMessage(e));
        } catch (InputException e) {
            return fail(ExitCode.USAGE, String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            return fail(ExitCode.SOFTWARE, "out of memory. Give Java more, as in JAVA_OPTS=-Xmx8g.");
        } catch (Exception e) {
            if (command != null && command.config.verbose()) {
                LoggerFactory.getLogger(Main.class).error("The failure in full", e);
            }
            return fail(ExitCode.SOFTWARE, Failures.describe(e));
        }
    }

    static CommandLine parser() {
        CommandLine commandLine =
                new CommandLine(new Main()).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
        Conversions.registerOn(commandLine);
        Help.installOn(commandLine);
        return commandLine;
    }

    static Subcommand chosenIn(CommandLine.ParseResult parsed) {
        return (Subcommand) parsed.subcommand().commandSpec().userObject();
    }

    private static String usageMessage(ParameterException e) {
        String message = e.getCause() instanceof InputException cause
                        && e.getArgSpec() instanceof CommandLine.Model.OptionSpec option
                ? option.longestName() + ": " + cause.getMessage()
                : String.valueOf(e.getMessage());
        List<String> similar =
                e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        return message.replaceFirst("\\.?$", ". ")
                + (similar.isEmpty()
                        ? "See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'."
                        : "Did you mean " + String.join(" or ", similar) + "?");
    }

    private static int fail(int status, String message) {
        System.err.println("siml: " + message);
        return status;
    }

    /** The version that the build wrote into the jar. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"SiML Stream " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
