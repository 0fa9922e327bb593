package io.siml.deploy.options.values;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.OptionSpec;

/** How text becomes an option's value, the same for a flag and for a YAML key. */
public final class Conversions {
    private static final Map<Class<?>, ITypeConverter<?>> BY_TYPE = Map.ofEntries(
            Map.entry(String.class, text -> text),
            Map.entry(Path.class, Conversions::path),
            Map.entry(Location.class, Location::of),
            Map.entry(Duration.class, Units::duration),
            Map.entry(Instant.class, Units::time),
            Map.entry(double.class, Units::number),
            Map.entry(Double.class, Units::number),
            Map.entry(int.class, Units::smallWholeNumber),
            Map.entry(Integer.class, Units::smallWholeNumber),
            Map.entry(long.class, Units::wholeNumber),
            Map.entry(Long.class, Units::wholeNumber),
            Map.entry(boolean.class, Conversions::truth));

    private Conversions() {}

    @SuppressWarnings("unchecked") // the map pairs each type with its converter
    public static void registerOn(CommandLine commandLine) {
        BY_TYPE.forEach((type, converter) ->
                commandLine.registerConverter((Class<Object>) type, (ITypeConverter<Object>) converter));
    }

    /** One value, or one element of a list. */
    public static Object convert(OptionSpec option, String text) throws Exception {
        ITypeConverter<?> converter =
                option.converters().length > 0 ? option.converters()[0] : BY_TYPE.get(option.auxiliaryTypes()[0]);
        return requireNonNull(converter).convert(text);
    }

    /** No shell expands the tilde in a YAML file or after an equals sign. */
    public static Path path(String text) {
        return Path.of(text.matches("~(/.*)?") ? System.getProperty("user.home") + text.substring(1) : text);
    }

    private static boolean truth(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        if (!word.matches("true|yes|on|1|false|no|off|0")) {
            throw Units.refusal(text, "true or false");
        }
        return word.matches("true|yes|on|1");
    }
}
