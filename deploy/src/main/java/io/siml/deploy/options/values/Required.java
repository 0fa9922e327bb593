package io.siml.deploy.options.values;

import io.siml.core.InputException;
import org.jspecify.annotations.Nullable;

/** Picocli cannot require an option that the file may give. */
public final class Required {
    private Required() {}

    public static <T> T option(@Nullable T value, String usage) {
        if (value == null) {
            throw new InputException("missing " + usage + ".");
        }
        return value;
    }
}
