package io.siml.core.map;

import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Tables that depend on no frequency and no sensor, so that all plans share them. A full heap takes them back. */
final class SharedTables {
    private static final Map<Object, SoftReference<Object>> KEPT = new ConcurrentHashMap<>();

    /** A value with equals, which says all that its table depends on. */
    interface Recipe<T> {
        T make();
    }

    private SharedTables() {}

    @SuppressWarnings("unchecked") // a recipe always makes the same type
    static <T> T get(Recipe<T> recipe) {
        SoftReference<Object> kept = KEPT.get(recipe);
        T table = kept == null ? null : (T) kept.get();
        if (table == null) {
            table = recipe.make();
            KEPT.values().removeIf(each -> each.refersTo(null));
            KEPT.put(recipe, new SoftReference<>(table));
        }
        return table;
    }
}
