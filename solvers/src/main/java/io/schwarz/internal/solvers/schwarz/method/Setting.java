package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An option that tunes a method or a space: its name, and how its text is read and checked. */
public record Setting<T>(String name, Function<OptionValues, @Nullable T> reader) {
    public static final Setting<Integer> LEVELS = whole("levels", "from 1 to 30", n -> n >= 1 && n <= 30);
    public static final Setting<Constraints> CONSTRAINTS = choice("constraints", Constraints.values());
    public static final Setting<Double> DAMPING = number("damping", "positive", x -> x > 0 && Double.isFinite(x));
    public static final Setting<ConjugateSchwarz.Coarse> COARSE = choice("coarse", ConjugateSchwarz.Coarse.values());
    public static final Setting<Double> STEP = number("step", "positive", x -> x > 0 && Double.isFinite(x));
    static final Setting<Double> SHRINK = number("shrink", "between 0 and 1", x -> x > 0 && x < 1);
    public static final Setting<LocalSteps> LOCAL_STEPS = new Setting<>("local-steps", Setting::localSteps);
    public static final Setting<Integer> MEMORY = whole("memory", "at least 1", n -> n >= 1);
    public static final Setting<Double> PROXIMAL = number("proximal", "at least 0", x -> x >= 0 && Double.isFinite(x));
    public static final Setting<Integer> SEED = whole("seed", "whole", n -> true);
    public static final Setting<Sampling> SAMPLING = choice("sampling", Sampling.values());
    public static final Setting<Integer> BATCH = whole("batch", "at least 1", n -> n >= 1);
    static final Setting<Integer> MAX_DELAY = whole("max-delay", "from 0 to 1000", n -> n >= 0 && n <= 1000);
    static final Setting<Boolean> SIMULATE_DELAYS =
            new Setting<>("simulate-delays", values -> values.flag("simulate-delays") ? true : null);

    /** In the order in which they are shown. */
    public static final List<Setting<?>> ALL = List.of(
            LEVELS,
            CONSTRAINTS,
            DAMPING,
            COARSE,
            STEP,
            SHRINK,
            LOCAL_STEPS,
            MEMORY,
            PROXIMAL,
            SEED,
            SAMPLING,
            BATCH,
            MAX_DELAY,
            SIMULATE_DELAYS);

    /** How subdomains keep within bounds. */
    public enum Constraints {
        /** Each subdomain corrects u within the problem's own bounds. */
        SHARED,
        /** Each subdomain has a part of u, within its share of the bounds. */
        SPLIT
    }

    /** Its value, or null if it was not given. */
    public @Nullable T in(OptionValues values) {
        return reader.apply(values);
    }

    private static Setting<Integer> whole(String name, String rule, Predicate<Integer> holds) {
        return new Setting<>(name, values -> checked(name, values.whole(name), rule, holds));
    }

    private static Setting<Double> number(String name, String rule, Predicate<Double> holds) {
        return new Setting<>(name, values -> checked(name, values.number(name), rule, holds));
    }

    private static <E extends Enum<E>> Setting<E> choice(String name, E[] choices) {
        return new Setting<>(name, values -> values.choice(name, choices));
    }

    /** Returns the value if it is null or keeps its rule, and otherwise throws an error that states the rule. */
    public static <N extends Number> @Nullable N checked(
            String name, @Nullable N value, String rule, Predicate<N> holds) {
        if (value != null && !holds.test(value)) {
            throw OptionValues.invalid(name, rule, Numbers.brief(value.doubleValue()));
        }
        return value;
    }

    private static @Nullable LocalSteps localSteps(OptionValues values) {
        String text = values.text("local-steps");
        if (text == null) {
            return null;
        }
        if (text.matches("[1-9]\\d{0,8}")) {
            return new LocalSteps(Integer.parseInt(text), false);
        }
        return Stream.of(LocalSteps.EXACT, LocalSteps.ADAPTIVE, LocalSteps.GRADIENT)
                .filter(steps -> steps.toString().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> OptionValues.invalid(
                        "local-steps", "exact, adaptive, gradient or a positive whole number", text));
    }
}
