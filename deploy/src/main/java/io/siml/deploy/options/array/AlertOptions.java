package io.siml.deploy.options.array;

import io.siml.core.InputException;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ImagingSettings;
import io.siml.deploy.options.values.Units;
import io.siml.deploy.options.values.WatchChoice;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** What raises an alert for a source. */
public final class AlertOptions {
    @Option(
            names = "--threshold",
            paramLabel = "SIGMA",
            description = "How far a new source must stand out. Default: 6.5.")
    private double threshold = AlertRules.DEFAULT.threshold();

    @Option(
            names = "--mute",
            paramLabel = "PLACE",
            description = "No alerts from a place as for --watch, with an optional radius in degrees or metres."
                    + " May be repeated.")
    private List<String> mutes = new ArrayList<>();

    @Option(names = "--min-elevation", paramLabel = "DEG", description = "No alerts for new sources below this.")
    private double leastElevation = AlertRules.DEFAULT.leastElevation();

    @Option(names = "--no-detect", description = "Look for no new sources or interference, which saves time and state.")
    private boolean off;

    ImagingSettings addedTo(ImagingSettings settings) {
        AlertRules rules = new AlertRules(
                threshold,
                leastElevation,
                mutes.stream().map(text -> mute(text, settings)).toList());
        return off ? settings : settings.withDetection(rules);
    }

    private static AlertRules.Mute mute(String text, ImagingSettings settings) {
        Matcher radius = Pattern.compile("(?:^|,)\\s*radius\\s*=([^,]*)").matcher(text);
        try {
            double size = radius.find() ? Units.number(radius.group(1)) : 0;
            return new AlertRules.Mute(
                    new WatchChoice(radius.replaceFirst("").replaceFirst("^,", ""))
                            .resolve(settings.catalogue(), settings.grid()),
                    size);
        } catch (CommandLine.TypeConversionException | InputException e) {
            throw new InputException("--mute: " + String.valueOf(e.getMessage()).replaceFirst("^--watch: ", ""), e);
        }
    }
}
