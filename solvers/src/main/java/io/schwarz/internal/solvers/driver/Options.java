package io.schwarz.internal.solvers.driver;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Shapes;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.method.Sampling;
import io.schwarz.internal.solvers.problem.Hierarchy;
import io.schwarz.internal.solvers.problem.LocalSolver;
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
 * @param maxDelay how many iterations old a correction may be
 * @param damping the factor omega of a local problem's curvature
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
        @Nullable Integer maxDelay,
        @Nullable Boolean simulateDelays,
        @Nullable Double damping,
        @Nullable Constraints constraints,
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

    /** How subdomains keep within bounds. */
    public enum Constraints {
        /** Each may use all the room that there is. */
        SHARED,
        /** Each has a part of u, within its share of the bounds. */
        SPLIT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Options {
        require(maxDelay == null || (maxDelay >= 0 && maxDelay <= 1000), "max-delay", "from 0 to 1000", maxDelay);
        require(damping == null || (damping > 0 && Double.isFinite(damping)), "damping", "positive", damping);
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
                new Layout(counts, values.whole("overlap"), values.choice("decomposition", Layout.Kind.values())),
                values.whole("levels"),
                values.choice("coarse", Coarse.values()),
                values.number("step"),
                values.number("shrink"),
                localSteps(values.text("local-steps")),
                values.whole("memory"),
                values.whole("seed"),
                values.choice("sampling", Sampling.values()),
                values.whole("batch"),
                values.whole("max-delay"),
                values.flag("simulate-delays") ? true : null,
                values.number("damping"),
                values.choice("constraints", Constraints.values()),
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
        return Stream.of(LocalSteps.EXACT, LocalSteps.ADAPTIVE, LocalSteps.GRADIENT)
                .filter(steps -> steps.toString().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> OptionValues.invalid(
                        "local-steps", "exact, adaptive, gradient or a positive whole number", text));
    }

    /**
     * What a problem would choose.
     *
     * @param method the method that is to run, which is not {@code auto}
     * @param levels the levels, or null if the problem has no coarse space; likewise {@code memory}
     * @param damps whether its local problems can be damped
     * @param bounded whether it has bounds that can be split
     */
    public record Choices(
            MethodName method,
            Layout layout,
            @Nullable Integer levels,
            @Nullable Integer memory,
            double safeStep,
            int batch,
            boolean damps,
            boolean bounded) {}

    /** These options with every choice made, and with null for those that the method does not read. */
    public Options resolved(Choices choices) {
        boolean auto = method == MethodName.AUTO;
        MethodName runs = choices.method;
        boolean nodal = choices.layout.isNodal();
        boolean split = choices.bounded && constraints == Constraints.SPLIT;
        LocalSteps steps = Objects.requireNonNullElse(
                localSteps, nodal ? new LocalSteps(1, false) : auto ? LocalSteps.ADAPTIVE : LocalSteps.EXACT);
        Integer delay = runs.reads("max-delay") ? Objects.requireNonNullElse(maxDelay, 4) : null;
        boolean simulates = delay != null && simulateDelays != null && simulateDelays;
        // Without a barrier, much of each sum has seen the rest of it, so a longer step is likely to hold.
        double firstStep = Math.min(1, choices.safeStep * (delay != null && delay > 0 ? 1.6 : 1));
        return new Options(
                runs,
                choices.layout,
                choices.levels,
                runs.reads("coarse") && choices.levels != null && !nodal && !split
                        ? Objects.requireNonNullElse(coarse, auto ? Coarse.JOINT : Coarse.ADDITIVE)
                        : null,
                runs.reads("step") ? Objects.requireNonNullElse(step, firstStep) : null,
                runs.reads("shrink") ? Objects.requireNonNullElse(shrink, 0.5) : null,
                steps,
                runs.reads("memory") ? choices.memory : null,
                runs.reads("seed") || simulates ? Objects.requireNonNullElse(seed, 0) : null,
                runs.reads("sampling") ? Objects.requireNonNullElse(sampling, Sampling.UNIFORM) : null,
                runs.reads("batch") ? Objects.requireNonNullElse(batch, choices.batch) : null,
                delay,
                delay == null ? null : simulates,
                choices.damps ? Objects.requireNonNullElse(damping, 1.0) : null,
                choices.bounded ? Objects.requireNonNullElse(constraints, Constraints.SHARED) : null,
                tolerance,
                maxIterations);
    }

    /** The options as resolved for a problem in subdomains. */
    public Options resolved(Splitting splitting) {
        if (method == MethodName.PEACEMAN_RACHFORD) {
            throw new InputException(
                    "--method peaceman-rachford needs an energy F + sum G_j(B_j v) with a strongly convex F, as fit and denoise have. Try randomized, which is its dual.");
        }
        Hierarchy hierarchy = splitting.hierarchy();
        boolean bounded = splitting.problem().isBounded() && splitting.problem().rounds() == null;
        boolean split = bounded && constraints == Constraints.SPLIT;
        if (split && hierarchy != null) {
            throw new InputException(
                    "--constraints split has no coarse level, so it cannot go with --decomposition nodal. Leave one out.");
        }
        boolean twoLevels = splitting.coarse().size() > 0
                && !split
                && (hierarchy != null || (levels == null ? splitting.subdomains() > 1 : levels > 1));
        MethodName runs = method != MethodName.AUTO
                ? method
                : hierarchy != null || split || splitting.subdomains() == 1
                        ? MethodName.SUCCESSIVE
                        : MethodName.CONJUGATE;
        return resolved(new Choices(
                runs,
                splitting.layout(),
                hierarchy != null
                        ? hierarchy.levels()
                        : twoLevels ? Objects.requireNonNullElse(levels, splitting.levels()) : 1,
                null,
                splitting.safeStep(twoLevels, runs.isAdditive()),
                1,
                true,
                bounded));
    }

    /** How resolved options have the subspaces corrected. */
    public LocalSolver solver() {
        return new LocalSolver(
                Objects.requireNonNull(localSteps), Objects.requireNonNullElse(damping, 1.0), method.isAdditive());
    }

    /** A sentence for each option that was given in vain, as the resolved options show. */
    public List<String> warnings(Options resolved) {
        List<String> warnings = new ArrayList<>();
        Map<String, @Nullable Object> used = resolved.byName();
        byName().forEach((name, value) -> {
            if (value != null && used.get(name) == null) {
                boolean general = name.matches("damping|constraints|decomposition");
                warnings.add("--" + name + " has no effect on "
                        + (general
                                ? "this problem."
                                : "the method " + method + (resolved.method.reads(name) ? " for this problem." : ".")));
            }
        });
        if (levels != null && levels > 1 && Objects.equals(resolved.levels, 1)) {
            warnings.add("--levels " + levels + " has no effect: "
                    + (resolved.constraints == Constraints.SPLIT
                            ? "split constraints have no coarse space."
                            : "the coarse space is empty here."));
        }
        if (resolved.layout.isNodal() && (levels != null || layout.overlap() != null)) {
            warnings.add("--levels and --overlap have no effect on the nodal decomposition, which has every level.");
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
        values.put("decomposition", Objects.toString(layout.kind(), null));
        values.put("constraints", Objects.toString(constraints, null));
        values.put("damping", damping);
        values.put("coarse", coarse == null ? null : coarse.toString());
        values.put("step", step);
        values.put("shrink", shrink);
        values.put("local-steps", localSteps == null ? null : localSteps.toString());
        values.put("memory", memory);
        values.put("seed", seed);
        values.put("sampling", sampling == null ? null : sampling.toString());
        values.put("batch", batch);
        values.put("max-delay", maxDelay);
        values.put("simulate-delays", simulateDelays);
        values.put("tolerance", tolerance);
        values.put("max-iterations", maxIterations);
        return values;
    }
}
