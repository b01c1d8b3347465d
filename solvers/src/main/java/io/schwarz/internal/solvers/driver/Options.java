package io.schwarz.internal.solvers.driver;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Shapes;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.method.Sampling;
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
 * @param memory how many earlier steps conjugate directions remember
 * @param batch how many subspaces are drawn at once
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
        @Nullable Integer memory,
        @Nullable Integer seed,
        @Nullable Sampling sampling,
        @Nullable Integer batch,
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
        require(levels == null || (levels >= 1 && levels <= 30), "levels", "from 1 to 30", levels);
        require(step == null || (step > 0 && Double.isFinite(step)), "step", "positive", step);
        require(shrink == null || (shrink > 0 && shrink < 1), "shrink", "between 0 and 1", shrink);
        require(memory == null || memory >= 1, "memory", "at least 1", memory);
        require(batch == null || batch >= 1, "batch", "at least 1", batch);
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
                values.whole("memory"),
                values.whole("seed"),
                values.choice("sampling", Sampling.values()),
                values.whole("batch"),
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

    /**
     * What a problem would choose.
     *
     * @param method the method that is to run, which is not {@code auto}
     * @param levels the levels, or null if the problem has no coarse space; likewise {@code memory}
     */
    public record Choices(
            MethodName method,
            Layout layout,
            @Nullable Integer levels,
            @Nullable Integer memory,
            double safeStep,
            int batch) {}

    /** These options with every choice made, and with null for those that the method does not read. */
    public Options resolved(Choices choices) {
        boolean auto = method == MethodName.AUTO;
        MethodName runs = choices.method;
        LocalSteps steps = Objects.requireNonNullElse(localSteps, auto ? LocalSteps.ADAPTIVE : LocalSteps.EXACT);
        return new Options(
                runs,
                choices.layout,
                choices.levels,
                runs.reads("coarse") && choices.levels != null
                        ? Objects.requireNonNullElse(coarse, auto ? Coarse.JOINT : Coarse.ADDITIVE)
                        : null,
                runs.reads("step") ? Objects.requireNonNullElse(step, choices.safeStep) : null,
                runs.reads("shrink") ? Objects.requireNonNullElse(shrink, 0.5) : null,
                steps,
                runs.reads("memory") ? choices.memory : null,
                runs.reads("seed") ? Objects.requireNonNullElse(seed, 0) : null,
                runs.reads("sampling") ? Objects.requireNonNullElse(sampling, Sampling.UNIFORM) : null,
                runs.reads("batch") ? Objects.requireNonNullElse(batch, choices.batch) : null,
                tolerance,
                maxIterations);
    }

    /** The options as resolved for a problem in subdomains. */
    public Options resolved(Splitting splitting) {
        if (method == MethodName.PEACEMAN_RACHFORD) {
            throw new InputException(
                    "--method peaceman-rachford needs an energy F + sum G_j(B_j v) with a strongly convex F, as fit and denoise have. Try randomized, which is its dual.");
        }
        boolean twoLevels = splitting.coarse().size() > 0 && (levels == null ? splitting.subdomains() > 1 : levels > 1);
        double safeStep = 1.0 / (splitting.colourCount() + (twoLevels ? 1 : 0));
        return resolved(new Choices(
                method == MethodName.AUTO ? MethodName.CONJUGATE : method,
                splitting.layout(),
                twoLevels ? Objects.requireNonNullElse(levels, splitting.levels()) : 1,
                null,
                safeStep,
                1));
    }

    /** A sentence for each option that was given in vain, as the resolved options show. */
    public List<String> warnings(Options resolved) {
        List<String> warnings = new ArrayList<>();
        Map<String, @Nullable Object> used = resolved.byName();
        byName().forEach((name, value) -> {
            if (value != null && used.get(name) == null) {
                warnings.add("--" + name + " has no effect on the method " + method
                        + (resolved.method.reads(name) ? " for this problem." : "."));
            }
        });
        if (levels != null && levels > 1 && Objects.equals(resolved.levels, 1)) {
            warnings.add("--levels " + levels + " has no effect: the coarse space is empty here.");
        }
        if (layout.counts().size() > 1 && resolved.layout.counts().size() == 1) {
            warnings.add("--subdomains " + layout + " gives " + resolved.layout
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
        values.put("memory", memory);
        values.put("seed", seed);
        values.put("sampling", sampling == null ? null : sampling.toString());
        values.put("batch", batch);
        values.put("tolerance", tolerance);
        values.put("max-iterations", maxIterations);
        return values;
    }
}
