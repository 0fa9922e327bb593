package io.siml.deploy.options.values;

import io.siml.ingest.simulate.Spell;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A value such as az=60,el=45. A comma that no key follows is part of a name. */
public final class Fields {
    private final Map<String, String> values = new HashMap<>();
    private final String text;
    private final String expected;

    /** {@code keys} are separated by bars. */
    public Fields(String text, String keys, String expected) {
        this.text = text;
        this.expected = expected;
        for (String pair : text.split(",(?=\\s*[a-z-]+\\s*=)", -1)) {
            Matcher parts = Pattern.compile("(?s)\\s*(" + keys + ")\\s*=(.*)").matcher(pair);
            if (!parts.matches() || values.put(parts.group(1), parts.group(2).strip()) != null) {
                throw refusal();
            }
        }
    }

    /** Whether these are just the keys that were given, beside the name. */
    boolean areJust(String... keys) {
        return values.keySet().stream()
                .filter(key -> !key.equals("name"))
                .collect(Collectors.toSet())
                .equals(Set.of(keys));
    }

    public Optional<String> text(String key) {
        return Optional.ofNullable(values.get(key));
    }

    public double number(String key) {
        return Units.number(text(key).orElseThrow(this::refusal));
    }

    public double number(String key, double fallback) {
        return text(key).map(Units::number).orElse(fallback);
    }

    /** From the keys from, until and every. */
    public Spell spell() {
        return new Spell(
                seconds("from", 0),
                seconds("until", Double.POSITIVE_INFINITY),
                seconds("every", Double.POSITIVE_INFINITY));
    }

    private double seconds(String key, double fallback) {
        return text(key).map(time -> Units.duration(time).toNanos() / 1e9).orElse(fallback);
    }

    public RuntimeException refusal() {
        return Units.refusal(text, expected);
    }
}
