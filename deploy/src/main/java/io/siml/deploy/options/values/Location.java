package io.siml.deploy.options.values;

import io.siml.core.InputException;
import io.siml.sinks.archive.Archive;
import java.nio.file.Path;
import java.util.Optional;

/** A path or a URL. */
public record Location(String text) {
    public static Location of(String text) {
        if (text.matches("(?s)\\w+://[^/]*:[^/]*@.*")) {
            throw new InputException("a URL must not hold a password.");
        }
        return new Location(
                Archive.isUrl(text) || text.startsWith("jdbc:")
                        ? text
                        : Conversions.path(text).toString());
    }

    /** Empty for a URL. */
    public Optional<Path> path() {
        return Archive.isUrl(text) || text.startsWith("jdbc:") ? Optional.empty() : Optional.of(Path.of(text));
    }

    public Location besides(Path file) {
        return path().map(path -> new Location(file.resolveSibling(path).toString()))
                .orElse(this);
    }

    @Override
    public String toString() {
        return text;
    }
}
