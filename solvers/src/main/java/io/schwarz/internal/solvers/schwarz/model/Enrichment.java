package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.subdomain.GraphCover;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.coarse.SpectralCoarseSpace;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.method.JointSchwarz;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.problem.OnGraph;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a problem on subdomains, and watches it under {@code auto}. If the energy falls slowly, the run goes on with a
 * spectral coarse space on the same cores.
 */
public final class Enrichment {
    /** The rate is measured over spans of this many iterations. */
    private static final int SPAN = 3;

    /** A span is slow if it gains more than this share of what the span before gained. */
    private static final double SLOW = 0.12;

    /** The span where the first iterations are spent on a nonlinearity, or on finding the active bounds. */
    private static final int NONLINEAR_SPAN = 12;

    /** The limit on the coarse functions of a subdomain lies between these two. */
    private static final int MOST = 24;

    private static final int FEWEST = 8;

    /** The coarse problem is factorised, so it is kept near this size. */
    private static final int COARSE = 30_000;

    private static final int OVERLAP = 2;

    /** A vector with the engine that has it. */
    public record Held<V>(Engine<SmoothSubdomain, V> engine, V vector) {
        public double[] toArray() {
            return new BlockVectors<>(engine).toArray(vector);
        }
    }

    /** Opens an engine, and may close the one before. */
    public interface Engines {
        Engine<SmoothSubdomain, ?> on(Subdomains<SmoothSubdomain> subdomains);
    }

    private final SmoothProblem problem;
    private final Options asked;
    private final Engines engines;

    public Enrichment(SmoothProblem problem, Options asked, Engines engines) {
        this.problem = problem;
        this.asked = asked;
        this.engines = engines;
    }

    /** The model on the first engine. */
    public <V> Model<?, Held<?>> on(Engine<SmoothSubdomain, V> engine) {
        Splitting splitting = engine.splitting();
        Function<Result<V>, Result<Held<?>>> held = end -> end.with(new Held<>(engine, end.solution()));
        if (!mayEnrich(splitting)) {
            return SubdomainModel.of(engine, asked, held);
        }
        return new SubdomainModel<V, Held<?>>(engine, SubdomainModel.choose(splitting, asked), held) {
            @Override
            public boolean isSlow(List<Iteration> history) {
                return fallsSlowly(history);
            }

            @Override
            public Optional<Successor<V, Held<?>>> successor() {
                return Optional.of(u ->
                        enriched(splitting, u == null ? null : space().vectors().toArray(u)));
            }
        };
    }

    /** Whether the problem allows a spectral coarse space, and the user has asked for nothing that rules one out. */
    private boolean mayEnrich(Splitting splitting) {
        Integer levels = Setting.LEVELS.in(asked.settings());
        boolean overlaps = Objects.requireNonNullElse(splitting.layout().overlap(), 0) > 0;
        return asked.isAutomatic()
                && splitting.subdomains() > 1
                && (splitting.coarseSize() > 0 || (problem.isQuadratic() && overlaps))
                && splitting.hierarchy() == null
                && (levels == null || levels == 2)
                && Stream.of(Setting.COARSE, Setting.CONSTRAINTS, Setting.LOCAL_STEPS)
                        .noneMatch(asked::has)
                && problem.enrichable().isPresent();
    }

    private boolean fallsSlowly(List<Iteration> history) {
        int span = problem.isQuadratic() && !problem.isBounded() ? SPAN : NONLINEAR_SPAN;
        int last = history.size() - 1;
        if (last <= 2 * span) {
            return false;
        }
        IntToDoubleFunction energy = row -> history.get(row).objective();
        double later = energy.applyAsDouble(last - span) - energy.applyAsDouble(last);
        double earlier = energy.applyAsDouble(last - 2 * span) - energy.applyAsDouble(last - span);
        double total = energy.applyAsDouble(0) - energy.applyAsDouble(last);
        // A new coarse space does not pay for the last two digits.
        return later > SLOW * earlier && later > 100 * asked.tolerance() * total;
    }

    private Model<?, Held<?>> enriched(Splitting plain, double @Nullable [] iterate) {
        OnGraph view = problem.enrichable().orElseThrow().get();
        int count = plain.subdomains();
        int[] cores =
                IntStream.range(0, view.graph().size()).map(plain.cores()::of).toArray();
        int overlap = Objects.requireNonNullElse(
                asked.layout().overlap(),
                Math.max(OVERLAP, Objects.requireNonNullElse(plain.layout().overlap(), 0)));
        GraphCover cover = GraphCover.of(view.graph(), cores, count, overlap);
        int layers = SpectralCoarseSpace.boundaryLayer(cover);
        GraphCover oversampled = new GraphCover(view.graph(), cores, layers, new int[count]);
        int most = Math.max(FEWEST, Math.min(MOST, COARSE / count));
        CoarseSpace coarse = SpectralCoarseSpace.of(
                engine(view, oversampled, plain.layout(), CoarseSpace.empty()), cores, overlap, most);
        return resumed(engine(view, cover, plain.layout(), coarse), iterate);
    }

    private Engine<SmoothSubdomain, ?> engine(OnGraph view, GraphCover cover, Layout plain, CoarseSpace coarse) {
        Layout layout = new Layout(plain.counts(), cover.overlap(), Layout.Kind.OVERLAPPING);
        return engines.on(view.subdomains(problem, cover, layout, coarse));
    }

    private <V> Model<?, Held<?>> resumed(Engine<SmoothSubdomain, V> engine, double @Nullable [] iterate) {
        Options twoLevels = new Options(
                asked.method(),
                asked.layout(),
                asked.settings()
                        .with(engine.splitting().coarseSize() == 0 ? Map.of() : Map.of(Setting.LEVELS.name(), "2")),
                asked.tolerance(),
                asked.maxIterations());
        return new SubdomainModel<V, Held<?>>(
                engine,
                SubdomainModel.choose(engine.splitting(), twoLevels),
                end -> end.<Held<?>>with(new Held<>(engine, end.solution())).withFacts(Map.of("solver", "spectral"))) {
            @Override
            public V start() {
                return iterate == null ? super.start() : space().vectors().of(iterate);
            }

            @Override
            public Method<V, ?> method() {
                return new JointSchwarz<>(space(), false);
            }

            @Override
            boolean contractsSteadily() {
                return false;
            }
        };
    }
}
