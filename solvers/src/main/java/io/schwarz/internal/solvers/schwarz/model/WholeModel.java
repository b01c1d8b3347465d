package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Traits;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.space.ArrayVectors;
import io.schwarz.internal.solvers.schwarz.space.Iterates;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * A problem that is solved whole in this process, by a method of its own that keeps all its state in one array.
 *
 * @param conclusion turns the final array into the solution
 */
public record WholeModel<A>(Steps steps, Choices choices, Function<Result<double[]>, Result<A>> conclusion)
        implements Model<double[], A> {
    /** The method, and the measure of its error. Both depend on the array alone, so a checkpoint needs nothing else. */
    public interface Steps {
        double[] start();

        double[] next(double[] state);

        Certificate.Reading read(double[] state);

        /** Whether further steps are of no use. */
        boolean isSpent(List<Iteration> history);
    }

    /** The choices of a run on one subdomain, with a preconditioner of so many levels. */
    public static Choices choices(Options asked, int levels) {
        return choices(asked, 1, levels);
    }

    /** The same on so many partitions that do not overlap. */
    public static Choices choices(Options asked, int partitions, int levels) {
        return Choices.of(
                asked,
                new Advice(
                        MethodName.CONJUGATE,
                        new Traits(true, 1, 1, 0, false, true),
                        new Layout(List.of(partitions), 0, Layout.Kind.OVERLAPPING),
                        levels,
                        false,
                        false,
                        Set.of()));
    }

    @Override
    public double[] start() {
        return steps.start();
    }

    @Override
    public Iterates<double[]> iterates() {
        return new ArrayVectors(Bounds.NONE, start());
    }

    @Override
    public boolean isSlow(List<Iteration> history) {
        return steps.isSpent(history);
    }

    @Override
    public Result<A> conclude(Result<double[]> end) {
        return conclusion.apply(end);
    }

    @Override
    public Method<double[], Boolean> method() {
        return new Method<>() {
            @Override
            public Boolean firstState(double[] start) {
                return true;
            }

            @Override
            public Step<double[], Boolean> step(double[] u, Boolean none) {
                return new Step<>(steps.next(u), none, 0, 0, 1, false);
            }

            @Override
            public void note(Boolean none, SavedState<double[]> notes) {
                // The iterate is the whole state.
            }

            @Override
            public Boolean recall(SavedState<double[]> notes) {
                return true;
            }
        };
    }

    @Override
    public Certificate<double[]> certificate(double bound) {
        return new Certificate<>() {
            @Override
            public Reading first(double[] start) {
                return steps.read(start);
            }

            @Override
            public Reading after(Method.Step<double[], ?> step) {
                return steps.read(step.u());
            }

            @Override
            public Reading last(double[] u, Reading reading) {
                return reading.with(reading.error(), reading.solutionError(), false);
            }

            @Override
            public void note(SavedState<double[]> notes) {
                // A reading depends on the iterate alone.
            }

            @Override
            public void recall(SavedState<double[]> notes) {
                // Likewise.
            }
        };
    }
}
