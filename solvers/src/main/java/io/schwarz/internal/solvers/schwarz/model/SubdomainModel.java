package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.InputException;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.OuterLoopCertificate;
import io.schwarz.internal.solvers.schwarz.certificate.RateCertificate;
import io.schwarz.internal.solvers.schwarz.certificate.SolutionCertificate;
import io.schwarz.internal.solvers.schwarz.correction.SplitBounds;
import io.schwarz.internal.solvers.schwarz.correction.Subspaces;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.estimate.SolutionError;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.OuterLoopMethod;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.method.Traits;
import io.schwarz.internal.solvers.schwarz.problem.Hierarchy;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A smooth problem within bounds, on the subdomains of an engine.
 *
 * @param <V> the engine's vectors
 */
public class SubdomainModel<V, A> implements SpaceModel<V, A> {
    private final Choices choices;
    private final Subspaces<V> space;
    private final @Nullable OuterLoop outerLoop;

    private final Function<Result<V>, Result<A>> conclusion;

    SubdomainModel(Engine<SmoothSubdomain, V> engine, Choices choices, Function<Result<V>, Result<A>> conclusion) {
        this.choices = choices;
        this.space = new Subspaces<>(engine, choices.levels(), choices.solver());
        this.outerLoop = engine.splitting().problem().outerLoop();
        this.conclusion = conclusion;
    }

    /** The model for these options. The conclusion turns the engine's last vector into the solution. */
    public static <V, A> Model<?, A> of(
            Engine<SmoothSubdomain, V> engine, Options asked, Function<Result<V>, Result<A>> conclusion) {
        Choices choices = choose(engine.splitting(), asked);
        return choices.splitsBounds()
                ? new Split<>(choices, new SplitBounds<>(engine, choices.solver()), conclusion)
                : new SubdomainModel<>(engine, choices, conclusion);
    }

    public static Choices choose(Splitting splitting, Options asked) {
        Hierarchy hierarchy = splitting.hierarchy();
        boolean bounded = splitting.problem().isBounded() && splitting.problem().outerLoop() == null;
        boolean split = bounded && Setting.CONSTRAINTS.in(asked.settings()) == Setting.Constraints.SPLIT;
        if (split && hierarchy != null) {
            throw new InputException(
                    "Option `constraints=split` has no coarse level, so it cannot go with option `decomposition=nodal`. Leave one out.");
        }
        int wanted = Objects.requireNonNullElse(
                Setting.LEVELS.in(asked.settings()), splitting.subdomains() > 1 ? splitting.levels() : 1);
        boolean coarse = splitting.coarseSize() > 0 && !split && (hierarchy != null || wanted > 1);
        MethodName method = asked.methodOr(
                hierarchy != null || split || splitting.subdomains() == 1
                        ? MethodName.SUCCESSIVE
                        : MethodName.CONJUGATE);
        Traits traits = new Traits(
                asked.isAutomatic(),
                splitting.safeStep(coarse, method.isAdditive()),
                1,
                0,
                hierarchy == null && !split,
                true);
        return Choices.of(
                asked,
                new Advice(
                        method,
                        traits,
                        splitting.layout(),
                        hierarchy != null ? hierarchy.levels() : coarse ? wanted : 1,
                        true,
                        bounded,
                        Set.of()));
    }

    @Override
    public Choices choices() {
        return choices;
    }

    @Override
    public Subspaces<V> space() {
        return space;
    }

    @Override
    public Method<V, ?> method() {
        Method<V, ?> method = SpaceModel.super.method();
        return outerLoop == null ? method : new OuterLoopMethod<>(method, outerLoop, space.vectors());
    }

    @Override
    public Certificate<V> certificate(double bound) {
        double tolerance = choices.tolerance();
        if (outerLoop == null) {

            return new SolutionCertificate<>(
                    byRate(space, choices), new SolutionError<>(space), u -> u, tolerance, contractsSteadily());
        }
        BlockVectors<V> vectors = space.vectors();
        OuterLoopCertificate<V> objective = new OuterLoopCertificate<>(outerLoop, vectors, tolerance);
        UnaryOperator<double[]> multiplierUpdate = outerLoop.multiplierUpdate();
        return multiplierUpdate == null
                ? objective
                : new SolutionCertificate<>(
                        objective,
                        new SolutionError<>(space),
                        u -> vectors.of(multiplierUpdate.apply(vectors.toArray(u))),
                        tolerance,
                        false);
    }

    /** Whether the method is the default one, which shrinks every error of a benign problem at a good rate. */
    boolean contractsSteadily() {
        Options asked = choices.asked();
        return asked.isAutomatic()
                && asked.layout().equals(Layout.AUTOMATIC)
                && !asked.has(Setting.LOCAL_STEPS)
                && !asked.has(Setting.DAMPING)
                && space.hasCoarseLevel();
    }

    private static <V> RateCertificate<V> byRate(Space<V> space, Choices choices) {
        return new RateCertificate<>(space, choices.tolerance(), choices.method() == MethodName.ASYNCHRONOUS);
    }

    @Override
    public Result<A> conclude(Result<V> end) {
        return conclusion.apply(end);
    }

    @Override
    public Optional<Migration<V>> migration(int format) {
        return format > 1
                ? Optional.empty()
                : Optional.of((parts, store) -> space.vectors().fromFormat1(parts, store, 1));
    }

    /** The same problem with its bounds split among the subdomains. */
    private record Split<V, A>(Choices choices, SplitBounds<V> space, Function<Result<V>, Result<A>> conclusion)
            implements SpaceModel<List<V>, A> {
        @Override
        public Certificate<List<V>> certificate(double bound) {
            return new SolutionCertificate<>(
                    byRate(space, choices),
                    new SolutionError<>(space.shared()),
                    space::whole,
                    choices.tolerance(),
                    false);
        }

        @Override
        public Result<A> conclude(Result<List<V>> end) {
            return conclusion.apply(end.with(space.whole(end.solution())));
        }

        @Override
        public Optional<Migration<List<V>>> migration(int format) {
            return format > 1 ? Optional.empty() : Optional.of(space::fromFormat1);
        }
    }
}
