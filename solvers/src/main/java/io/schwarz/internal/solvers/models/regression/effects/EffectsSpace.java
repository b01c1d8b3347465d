package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.schwarz.space.Energy;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model with effects as the methods see it. Each factor is a subspace, and the features are the last. A subspace's correction is a Newton
 * step on its diagonal, which under least squares subtracts each level's mean residual. So successive correction is the method of alternating
 * projections, which most software for fixed effects uses.
 */
final class EffectsSpace implements Space<Coefficients>, Energy<Coefficients> {
    /** The lengths that a correction tries, the longest first. */
    private static final double[] TRIALS = {1, 0.5, 0.25, 0.1, 1e-2, 1e-4};

    final Design design;

    /** The features whose coefficients stay as they are. */
    final BitSet leftOut = new BitSet();

    private final int[] columns;
    private final double scale;
    private final SchurComplement.Plan plan;
    private final EffectVectors vectors;
    private Expansion last;
    private NewtonSystem system;
    private NewtonSystem.@Nullable Direction direction;

    /** It finds the aliased features among the columns at the start, where the rest has these values. */
    EffectsSpace(Design design, int[] columns, double[] rest, double scale) {
        this.design = design;
        this.columns = columns;
        this.scale = scale;
        plan = SchurComplement.Plan.of(design);
        vectors = new EffectVectors(design, rest, this::remembered);
        last = new Expansion(design, vectors.start(), columns, true, false);
        if (!Double.isFinite(last.objective())) {
            throw new InputException("The offsets give some row no mean under the link "
                    + design.family().link() + ", or overflow. Give option `link=log`, or scale them down.");
        }
        system = new NewtonSystem(design, plan, last, 0);
        leftOut.or(system.aliased(j -> design.penalty().l1[j] + design.penalty().l2[j] == 0));
    }

    /** The features that are estimated, or have been found to be aliased. */
    int[] columns() {
        return columns;
    }

    private Stream<Panels.Held> remembered() {
        return Stream.of(last.held, system.expansion.held);
    }

    /** Least squares has the same curvatures everywhere, until its ridges change. */
    private boolean sharesSystem(Coefficients u) {
        double[] rest = system.expansion.point.rest();
        return design.family() instanceof Gaussian
                && Arrays.equals(rest, design.unknowns(), rest.length, u.rest(), design.unknowns(), rest.length);
    }

    /** The next question is mostly about the same point, so the last expansion is kept. */
    Expansion expansion(Coefficients u) {
        if (!last.point.equals(u)) {
            last = new Expansion(design, u, columns, !sharesSystem(u), false);
            direction = null;
        }
        return last;
    }

    NewtonSystem system(Coefficients u) {
        if (!sharesSystem(u) && !system.expansion.point.equals(u)) {
            system = new NewtonSystem(design, plan, expansion(u), 1e-11);
        }
        return system;
    }

    NewtonSystem lastSystem() {
        return system;
    }

    /** The same on Fisher's information, and as exact as standard errors need it. */
    NewtonSystem information(Coefficients u) {
        return sharesSystem(u)
                ? system
                : new NewtonSystem(design, plan, new Expansion(design, u, columns, true, true), 0);
    }

    NewtonSystem.Direction direction(Coefficients u) {
        Expansion here = expansion(u);
        if (direction == null) {
            direction = system(u).direction(here, leftOut);
        }
        return direction;
    }

    /** The end of Newton's step from u. Each group's own step follows from that of the rest. */
    Coefficients newtonPoint(Coefficients u) {
        double[] step = direction(u).rest();
        int levels = design.levels();
        return new Coefficients(
                design.panels()
                        .keep(
                                in -> {
                                    double[][] arrays = in.kept().get(1).arrays();
                                    double[] effects = Dense.combine(1, in.held(0), 1, arrays[Expansion.STEPS]);
                                    Stretch stretch = new Stretch(in.panel());
                                    double[] rows = new double[stretch.capacity];
                                    while (stretch.advance()) {
                                        stretch.combine(in.shared().get(0), levels, rows);
                                        for (int g = stretch.firstGroup; g < stretch.endGroup; g++) {
                                            effects[g] -= stretch.weighted(g, arrays[Expansion.CURVATURES], rows)
                                                    * arrays[Expansion.INVERSE_PIVOTS][g];
                                        }
                                    }
                                    return Panels.Kept.of(effects);
                                },
                                0,
                                List.of(step),
                                List.of(u.groups(), expansion(u).held)),
                Dense.combine(1, u.rest(), 1, step));
    }

    @Override
    public double at(Coefficients u) {
        return expansion(u).objective();
    }

    @Override
    public double[] changes(Coefficients u, Coefficients d, double... steps) {
        return FactorSteps.changes(design, u, d, steps);
    }

    @Override
    public Correction<Coefficients> some(Coefficients v, BitSet chosen) {
        return corrections(v, chosen, FactorSteps.at(design, v, columns, leftOut));
    }

    @Override
    public WithGradient<Coefficients> allWithGradient(Coefficients v) {
        FactorSteps steps = FactorSteps.at(design, v, columns, leftOut);
        BitSet all = new BitSet();
        all.set(0, weights().length);
        return new WithGradient<>(corrections(v, all, steps), steps.gradient());
    }

    /** Each subspace takes the best of a few lengths of its step. */
    private Correction<Coefficients> corrections(Coefficients v, BitSet chosen, FactorSteps steps) {
        double[] lengths = new double[weights().length];
        double decrement = 0;
        for (int k = chosen.nextSetBit(0); k >= 0; k = chosen.nextSetBit(k + 1)) {
            double[] alone = new double[lengths.length];
            alone[k] = 1;
            double[] changes = changes(v, steps.scaled(alone), TRIALS);
            double lowest = 0;
            for (int t = 0; t < TRIALS.length; t++) {
                lengths[k] = changes[t] < lowest ? TRIALS[t] : lengths[k];
                lowest = changes[t] < lowest ? changes[t] : lowest;
            }
            decrement -= lowest;
        }
        return new Correction<>(steps.scaled(lengths), decrement);
    }

    /** Corrections by factors can be tiny far from the minimum, where the factors are weakly linked. Newton's decrement sees that. */
    @Override
    public double hiddenError(Coefficients u) {
        return direction(u).converged() ? direction(u).decrement() : Double.POSITIVE_INFINITY;
    }

    @Override
    public double scale() {
        return scale;
    }

    @Override
    public Vectors<Coefficients> vectors() {
        return vectors;
    }

    @Override
    public Energy<Coefficients> energy() {
        return this;
    }

    @Override
    public double[] weights() {
        return DoubleStream.generate(() -> 1)
                .limit(design.factors().count() + 1L)
                .toArray();
    }

    @Override
    public double safeStep(BitSet chosen) {
        return 1.0 / chosen.cardinality();
    }
}
