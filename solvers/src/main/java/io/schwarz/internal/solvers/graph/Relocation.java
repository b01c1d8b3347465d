package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A graph in compact partitions, with the way there and back for numbers on its nodes. One that has a single partition stays where it is. */
public final class Relocation {

    private final Parts<GraphPart> given;
    private final @Nullable Partitioning partitioning;
    private final Parts<GraphPart> graph;

    /** The partition that each node came from. */
    private final Parts<double[]> origins;

    /** Cuts the graph where its edges are light. */
    public Relocation(Workers workers, Parts<GraphPart> given, Consumer<String> narrator) {
        this.given = given;
        partitioning = given.count() == 1 ? null : new Partitioning(workers, given, narrator);
        graph = partitioning == null ? given : partitioning.graph();
        origins = workers.hold(there(given.indexed((partition, part) ->
                IntStream.range(0, part.size()).mapToDouble(i -> partition).toArray())));
    }

    public Parts<GraphPart> graph() {
        return graph;
    }

    /** Takes a number of each own node to the new partitions. */
    public Parts<double[]> there(Parts<double[]> values) {
        if (partitioning == null) {
            return values;
        }
        Parts<NodeValues> keyed = given.with(values, (part, own) -> NodeValues.of(part, own));
        return graph.with(partitioning.moved(keyed, 1), (part, own) -> own.dense(part, 0, 0));
    }

    /** Brings one back. */
    public Parts<double[]> back(Parts<double[]> values) {
        if (partitioning == null) {
            return values;
        }
        int count = given.count();
        Parts<ArrayList<NodeValues>> received = graph.with(
                        values,
                        origins,
                        (part, own, from) -> new HashMap<>(NodeValues.of(part, own)
                                .sentTo(
                                        Arrays.stream(from)
                                                .mapToInt(origin -> (int) origin)
                                                .toArray(),
                                        count)))
                .exchange(count, (from, messages) -> messages);
        return given.with(received, (part, own) -> NodeValues.joined(own, 1).dense(part, 0, 0));
    }
}
