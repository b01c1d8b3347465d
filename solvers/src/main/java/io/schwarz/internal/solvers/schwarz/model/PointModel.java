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
 * A problem with a method of its own, whose iterate is all its state.
 *
 * @param conclusion turns the final iterate into the solution
 */
public record PointModel<V, A>(
        Steps<V> steps, Iterates<V> iterates, Choices choices, Function<Result<V>, Result<A>> conclusion)
        implements Model<V, A> {
    /** The method, and the measure of its error. Both depend on the iterate alone, so a checkpoint needs nothing else. */
    public interface Steps<V> {
        V start();

        V next(V state);

        Certificate.Reading read(V state);

        /** Whether further steps are of no use. */
        boolean isSpent(List<Iteration> history);
    }

    /** One that is solved whole in this process, in one array. */
    public static <A> Model<?, A> whole(
            Steps<double[]> steps, Options asked, Function<Result<double[]>, Result<A>> conclusion) {
        return new PointModel<>(steps, new ArrayVectors(Bounds.NONE, steps.start()), choices(asked, 1), conclusion);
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
    public V start() {
        return steps.start();
    }

    @Override
    public boolean isSlow(List<Iteration> history) {
        return steps.isSpent(history);
    }

    @Override
    public Result<A> conclude(Result<V> end) {
        return conclusion.apply(end);
    }

    @Override
    public Method<V, Boolean> method() {
        return new Method<>() {
            @Override
            public Boolean firstState(V start) {
                return true;
            }

            @Override
            public Step<V, Boolean> step(V u, Boolean none) {
                return new Step<>(steps.next(u), none, 0, 0, 1, false);
            }

            @Override
            public void note(Boolean none, SavedState<V> notes) {
                // The iterate is the whole state.
            }

            @Override
            public Boolean recall(SavedState<V> notes) {
                return true;
            }
        };
    }

    @Override
    public Certificate<V> certificate(double bound) {
        return new Certificate<>() {
            @Override
            public Reading first(V start) {
                return steps.read(start);
            }

            @Override
            public Reading after(Method.Step<V, ?> step) {
                return steps.read(step.u());
            }

            @Override
            public Reading last(V u, Reading reading) {
                return reading.with(reading.error(), reading.solutionError(), false);
            }

            @Override
            public void note(SavedState<V> notes) {
                // A reading depends on the iterate alone.
            }

            @Override
            public void recall(SavedState<V> notes) {
                // Likewise.
            }
        };
    }
}
