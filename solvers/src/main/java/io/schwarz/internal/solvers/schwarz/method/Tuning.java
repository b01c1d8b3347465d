package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.datasets.io.OptionValues;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Hands out the settings that were given, or else their defaults, and remembers which are in force. */
public final class Tuning {
    private final OptionValues given;
    private final Map<Setting<?>, Object> inForce = new HashMap<>();
    private final Set<Setting<?>> known = new HashSet<>();

    public Tuning(OptionValues given) {
        this.given = given;
    }

    public <T> T take(Setting<T> setting, T otherwise) {
        T value = Objects.requireNonNullElse(setting.in(given), otherwise);
        inForce.put(setting, value);
        return value;
    }

    /** The same for a setting that suits only some problems. On the others the result is {@code idle}. */
    public <T> T takeIf(boolean suits, Setting<T> setting, T otherwise, T idle) {
        known.add(setting);
        return suits ? take(setting, otherwise) : idle;
    }

    /** Its value, or null if nothing has taken it. */
    public @Nullable Object inForce(Setting<?> setting) {
        return inForce.get(setting);
    }

    /** Whether it would have been taken on another problem. */
    public boolean isKnown(Setting<?> setting) {
        return known.contains(setting);
    }
}
