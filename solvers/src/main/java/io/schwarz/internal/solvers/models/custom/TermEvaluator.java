package io.schwarz.internal.solvers.models.custom;

import io.schwarz.ConvexProblem;
import io.schwarz.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Evaluates a user's terms, reusing arrays of the right lengths. Only one thread at a time may use it. */
final class TermEvaluator {
    /** A run that breaks down at an unknown beyond this has diverged. */
    static final double FAR = 1e9;

    private record Arguments(double[] x, double[] gradient, double[][] hessian) {}

    private final ConvexProblem energy;
    private final List<Arguments> byWidth = new ArrayList<>();
    private Arguments last = new Arguments(new double[0], new double[0], new double[0][]);

    TermEvaluator(ConvexProblem energy) {
        this.energy = energy;
    }

    /** The value at x + t d of a term with unknowns at these positions. Its derivatives last until the next call. */
    double at(int term, int[] positions, int from, int to, double[] x, double t, double[] d) {
        while (byWidth.size() <= to - from) {
            byWidth.add(last);
        }
        if (byWidth.get(to - from).x.length != to - from) {
            byWidth.set(
                    to - from,
                    new Arguments(new double[to - from], new double[to - from], new double[to - from][to - from]));
        }
        last = byWidth.get(to - from);
        for (int i = 0; i < to - from; i++) {
            last.x[i] = x[positions[from + i]] + t * d[positions[from + i]];
            last.gradient[i] = 0;
            Arrays.fill(last.hessian[i], 0);
        }
        return energy.evaluate(term, last.x, last.gradient, last.hessian);
    }

    /** The same at a point that the solver has reached, where the term must be finite and convex. */
    double checked(int term, int[] positions, int from, int to, double[] x) {
        double value = at(term, positions, from, to, x, 0, x);
        for (int i = 0; i < width(); i++) {
            boolean finite = Double.isFinite(value + first(i) + second(i, i));
            if (!(Math.abs(last.x[i]) < (finite ? 1e30 : FAR))) {
                throw noMinimum();
            }
            if (!finite) {
                throw new InputException(
                        "Term " + term + " or a derivative of it is not finite at " + Arrays.toString(last.x) + ".");
            }
            for (int j = 0; j <= i; j++) {
                if (second(i, i) < 0 || second(i, j) * second(i, j) > (1 + 1e-6) * second(i, i) * second(j, j)) {
                    throw new InputException("Term " + term + " is not convex at " + Arrays.toString(last.x)
                            + ", as its Hessian shows.");
                }
            }
        }
        return value;
    }

    static InputException noMinimum() {
        return new InputException(
                "The energy has no minimum that double precision can reach: it keeps falling as the unknowns grow. Bound them, or scale them down.");
    }

    int width() {
        return last.x.length;
    }

    double first(int i) {
        return last.gradient[i];
    }

    double second(int i, int j) {
        return last.hessian[Math.max(i, j)][Math.min(i, j)];
    }

    /** The slope along d at the last point. */
    double slope(int[] positions, int from, double[] d) {
        double slope = 0;
        for (int i = 0; i < width(); i++) {
            slope += first(i) * d[positions[from + i]];
        }
        return slope;
    }
}
