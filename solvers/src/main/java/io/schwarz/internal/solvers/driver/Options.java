package io.schwarz.internal.solvers.driver;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Shapes;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.problem.LocalSteps;
import io.schwarz.internal.solvers.problem.Splitting;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to minimise. Null leaves a choice open, until {@link #resolved} makes it for a problem.
 *
 * @param step the fixed step tau, or the first under backtracking
 * @param shrink the factor rho of backtracking
 * @param tolerance the relative error in the objective; 0 asks for exactly {@code maxIterations}
 */
public record Options(
        MethodName method,
        Layout layout,
        @Nullable Integer levels,
        @Nullable Coarse coarse,
        @Nullable Double step,
        @Nullable Double shrink,
        @Nullable LocalSteps localSteps,
        double tolerance,
        @Nullable Integer maxIterations)
        implements Serializable {
    /** How conjugate directions use the coarse space. */
    public enum Coarse {
        /** Its correction is one more in the sum. */
        ADDITIVE,
        /** It is minimised over together with the directions. */
        JOINT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Options {
        require(levels == null || levels == 1 || levels == 2, "levels", "1 or 2", levels);
        require(step == null || (step > 0 && Double.isFinite(step)), "step", "positive", step);
        require(shrink == null || (shrink > 0 && shrink < 1), "shrink", "between 0 and 1", shrink);
        require(tolerance >= 0 && tolerance < 1, "tolerance", "at least 0 and below 1", tolerance);
        require(maxIterations == null || maxIterations >= 0, "max-iterations", "at least 0", maxIterations);
        if (tolerance == 0 && maxIterations == null) {
            throw new InputException("--tolerance 0 never stops by itself. Give --max-iterations too.");
        }
    }

    private static void require(boolean holds, String name, String rule, @Nullable Number value) {
        if (!holds && value != null) {
            throw OptionValues.invalid(name, rule, Numbers.brief(value.doubleValue()));
        }
    }

    /** Reads its options from the values, which are named as on the command line. */
    public static Options read(OptionValues values, double defaultTolerance) {
        String subdomains = values.text("subdomains");
        List<Integer> counts = subdomains == null
                ? List.of()
                : Arrays.stream(Shapes.parse("--subdomains", subdomains, "N, AxB or AxBxC"))
                        .boxed()
                        .toList();
        return new Options(
                Objects.requireNonNullElse(values.choice("method", MethodName.values()), MethodName.AUTO),
                new Layout(counts, values.whole("overlap")),
                values.whole("levels"),
                values.choice("coarse", Coarse.values()),
                values.number("step"),
                values.number("shrink"),
                localSteps(values.text("local-steps")),
                Objects.requireNonNullElse(values.number("tolerance"), defaultTolerance),
                values.whole("max-iterations"));
    }

    private static @Nullable LocalSteps localSteps(@Nullable String text) {
        if (text == null) {
            return null;
        }
        if (text.matches("[1-9]\\d{0,8}")) {
            return new LocalSteps(Integer.parseInt(text), false);
        }
        return Stream.of(LocalSteps.EXACT, LocalSteps.ADAPTIVE)
                .filter(steps -> steps.toString().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(
                        () -> OptionValues.invalid("local-steps", "exact, adaptive or a positive whole number", text));
    }

    /** These options with every choice made, and with null for those that the method does not read. */
    public Options resolved(Splitting splitting) {
        boolean auto = method == MethodName.AUTO;
        boolean twoLevels =
                splitting.coarse().size() > 0 && (levels == null ? splitting.subdomains() > 1 : levels == 2);
        return new Options(
                auto ? MethodName.CONJUGATE : method,
                splitting.layout(),
                twoLevels ? 2 : 1,
                method.reads("coarse")
                        ? Objects.requireNonNullElse(coarse, auto ? Coarse.JOINT : Coarse.ADDITIVE)
                        : null,
                method.reads("step")
                        ? Objects.requireNonNullElse(step, 1.0 / (splitting.colourCount() + (twoLevels ? 1 : 0)))
                        : null,
                method.reads("shrink") ? Objects.requireNonNullElse(shrink, 0.5) : null,
                Objects.requireNonNullElse(localSteps, auto ? LocalSteps.ADAPTIVE : LocalSteps.EXACT),
                tolerance,
                maxIterations);
    }

    /** A sentence for each option that was given in vain. */
    public List<String> warnings(Splitting splitting) {
        List<String> warnings = new ArrayList<>();
        Map<String, @Nullable Object> given = byName();
        for (String name : MethodName.TUNING) {
            if (given.get(name) != null && !method.reads(name)) {
                warnings.add("--" + name + " has no effect on the method " + method + ".");
            }
        }
        if (Objects.equals(levels, 2) && splitting.coarse().size() == 0) {
            warnings.add("--levels 2 has no effect: with these subdomains the coarse space is empty.");
        }
        if (layout.counts().size() > 1 && splitting.layout().counts().size() == 1) {
            warnings.add("--subdomains " + layout + " gives " + splitting.subdomains()
                    + " parts: only a grid has axes to count along.");
        }
        return warnings;
    }

    /** The values by the names that {@link #read} takes, as numbers or text. */
    public Map<String, @Nullable Object> byName() {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        values.put("method", method.toString());
        values.put("subdomains", layout.counts().isEmpty() ? null : layout.toString());
        values.put("overlap", layout.overlap());
        values.put("levels", levels);
        values.put("coarse", coarse == null ? null : coarse.toString());
        values.put("step", step);
        values.put("shrink", shrink);
        values.put("local-steps", localSteps == null ? null : localSteps.toString());
        values.put("tolerance", tolerance);
        values.put("max-iterations", maxIterations);
        return values;
    }
}
