package io.schwarz.internal.job.qp;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.graph.Fault;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.models.graph.GraphSystem;
import io.schwarz.internal.solvers.models.network.BoundedSystem;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves a system from tables with bounds or an L1 term in its partitions. Its right sides share the partitioning. */
final class BoundedTables {

    private BoundedTables() {}

    /** For the sides that {@link #withBounds} gives. Only the last right side has a history and checkpoints. */
    static Result<GraphSystem.Answer> solve(
            HomeSystem home,
            GraphSystem.Values sides,
            QpOptions options,
            int columns,
            double fill,
            Options asked,
            Driver driver,
            Consumer<String> narrator) {
        Workers workers = home.workers();
        GraphSystem.Input input = new GraphSystem.Input(
                home.name(), home.graph(), options.laplacian(), sides, fill, home.side("known"), home::shown);
        GraphSystem system = new GraphSystem(workers, input, narrator);
        List<Result<BoundedSystem.Answer>> results = new ArrayList<>();
        for (int c = 0; c < columns; c++) {
            results.add((c == columns - 1 ? driver : new Driver(row -> {}, System.nanoTime()))
                    .minimise(new BoundedSystem(workers, input, system, c, options.l1(), asked, narrator).model()));
        }
        Parts<NodeValues> values = system.parts()
                .<double[], NodeValues>zip(
                        results.stream()
                                .map(result -> result.solution().values())
                                .toList(),
                        (partition, part, own) -> NodeValues.of(part.graph(), own.toArray(double[][]::new)));
        return Result.together(results, 0)
                .with(new GraphSystem.Answer(
                        values,
                        system.unknowns(),
                        results.stream()
                                .mapToDouble(result -> result.solution().residual())
                                .max()
                                .orElseThrow()));
    }

    /** The right sides of every node, followed by its lower and its upper bound. Refuses bounds that no x meets. */
    static GraphSystem.Values withBounds(HomeSystem home, QpOptions options, double fill) {
        int width = Math.max(1, home.side("rhs").width());
        double[] others =
                Stream.of("lower", "upper").mapToDouble(options::common).toArray();
        Parts<NodeValues> all = home.workers()
                .hold(home.graph()
                        .<NodeValues, NodeValues>zip(
                                Stream.of("rhs", "lower", "upper")
                                        .map(name -> home.side(name).parts())
                                        .toList(),
                                (partition, graph, own) -> NodeValues.of(
                                        graph,
                                        IntStream.range(0, width + 2)
                                                .mapToObj(c -> c < width
                                                        ? own.get(0).dense(graph, c, fill)
                                                        : own.get(1 + c - width).dense(graph, 0, others[c - width]))
                                                .toArray(double[][]::new))));
        Fault.first(
                        home.graph()
                                .with(all, home.side("known").parts(), BoundedTables::faults)
                                .collect(found -> found),
                        found -> found.isEmpty() ? null : found.get(0))
                .ifPresent(fault -> {
                    throw new InputException(fault.message(home::shown));
                });
        return new GraphSystem.Values(all, width + 2);
    }

    private static Optional<String> outside(double value, double lower, double upper) {
        return lower <= value && value <= upper
                ? Optional.empty()
                : Optional.of("The known value of " + Fault.ID + " is " + Numbers.brief(value) + ", but option `"
                        + (value < lower ? "lower" : "upper") + "` is " + Numbers.brief(value < lower ? lower : upper)
                        + " there, so the problem is infeasible.");
    }

    private static ArrayList<Fault> faults(GraphPart graph, NodeValues all, NodeValues known) {
        double[] lower = all.columns()[all.columns().length - 2];
        double[] upper = all.columns()[all.columns().length - 1];
        int[] nodes = known.nodesIn(graph);
        Stream<Fault> crossed = IntStream.range(0, lower.length)
                .boxed()
                .flatMap(i ->
                        QpOptions.crossed(lower[i], upper[i]).map(text -> new Fault(text, graph.keys()[i])).stream());
        Stream<Fault> outside = Arrays.stream(known.columns())
                .flatMap(column -> IntStream.range(0, nodes.length)
                        .boxed()
                        .flatMap(k -> outside(column[k], lower[nodes[k]], upper[nodes[k]])
                                .map(text -> new Fault(text, known.keys()[k]))
                                .stream()));
        return Stream.concat(crossed, outside).limit(1).collect(Collectors.toCollection(ArrayList::new));
    }
}
