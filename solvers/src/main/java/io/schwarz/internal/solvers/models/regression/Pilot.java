package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.method.QuasiNewtonSchwarz;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A start for a very tall table: the fit to a sixteenth of its rows, which saves about half of Newton's steps on all. */
final class Pilot {
    private static final int SHARE_BITS = 4;

    /** With fewer values, a pass costs little more than its job. */
    private static final double LEAST_ENTRIES = 1e7;

    /** The rows that the share must have for each coefficient, of every feature and class. */
    private static final double ROWS_PER_COEFFICIENT = 100;

    /** The share's own noise is about as large as this decrement. One that is not there after so many steps may be separable. */
    private static final double DECREMENT = 1e-3;

    private static final int MOST_STEPS = 12;

    private Pilot() {}

    static boolean suits(Penalty penalty, Moments moments) {
        double least = ROWS_PER_COEFFICIENT * penalty.size() * (1 << SHARE_BITS);
        return moments.isDense()
                && moments.entries() >= LEAST_ENTRIES
                && IntStream.range(0, penalty.features)
                        .allMatch(j -> penalty.unused.get(j) || moments.counts[j] >= least)
                && Arrays.stream(moments.classWeights)
                        .allMatch(weight -> weight / moments.weight * moments.rows >= least / penalty.outputs);
    }

    /** The share's minimiser, or else the start that is given. Multiples of the golden ratio follow no period of the rows. */
    static double[] fit(PrimalPasses all, Function<PrimalPasses, PrimalForm> forms, double[] start) {
        return all.engine()
                .onCopy(rows -> rows.filter(row -> row * 0x9E3779B9 >>> (Integer.SIZE - SHARE_BITS) == 0), engine -> {
                    double weight = engine
                            .rows()
                            .collect(rows -> rows.blocks().stream()
                                    .flatMapToDouble(block -> Arrays.stream(block.weights()))
                                    .sum())
                            .stream()
                            .reduce(0.0, Double::sum);
                    return weight == 0
                            ? start
                            : minimise(
                                    forms.apply(new PrimalPasses(engine, all.outputs(), all.size(), weight, null)),
                                    start);
                });
    }

    private static double[] minimise(PrimalForm form, double[] start) {
        QuasiNewtonSchwarz method = new QuasiNewtonSchwarz(form, MOST_STEPS);
        Method.Step<double[], QuasiNewtonSchwarz.State> step = method.step(start, method.firstState(start));
        for (int steps = 1; steps < MOST_STEPS; steps++) {
            if (step.decrement() <= DECREMENT * form.at(step.u())) {
                return step.u();
            }
            step = method.step(step.u(), step.state());
        }
        return start;
    }
}
