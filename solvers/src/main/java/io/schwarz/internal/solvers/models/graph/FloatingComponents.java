package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.solvers.graph.Components;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The components that no known value and no diagonal anchors. A constant can be added to x on each, and there is a minimum only if b adds up
 * to 0 on it.
 *
 * @param example the pinned node of one of them
 * @param unbalanced the pinned node of one on which b does not add up to 0
 * @param rising the pinned node of one on which it adds up to more
 */
public record FloatingComponents(
        long count,
        long nodes,
        @Nullable Long example,
        @Nullable Long unbalanced,
        @Nullable Long rising) implements Serializable {
    /** A sum counts as 0 if it is below this share of its terms. */
    private static final double BALANCE = 1e-8;

    static final FloatingComponents NONE = new FloatingComponents(0, 0, null, null, null);

    /** A system with one node of each such component pinned, and the label of each node's component. */
    public record Search(Parts<SystemPart> pinned, Parts<long[]> labels) {

        public FloatingComponents found() {
            return of(pinned, labels);
        }
    }

    public static Search search(Workers workers, Parts<SystemPart> parts) {
        Parts<long[]> labels = Components.label(
                workers, parts.map(SystemPart::graph), parts.indexed((p, part) -> part.anchors(p)), false);
        return new Search(
                workers.hold(
                        parts.<long[], SystemPart>zip(List.of(labels), (p, part, own) -> part.pinned(p, own.get(0)))),
                labels);
    }

    /** Each partition sends its sums for a component to the partition of its pin, which the component's label names. */
    private static FloatingComponents of(Parts<SystemPart> parts, Parts<long[]> labels) {
        int count = parts.count();
        Parts<ArrayList<NodeValues>> sums = parts.with(labels, FloatingComponents::sums)
                .exchange(
                        count,
                        (from, own) -> own.sentTo(
                                Arrays.stream(own.keys())
                                        .mapToInt(SystemPart::partitionOf)
                                        .toArray(),
                                count));
        return parts.with(sums, FloatingComponents::judge).collect(own -> own).stream()
                .reduce(NONE, FloatingComponents::plus);
    }

    private FloatingComponents plus(FloatingComponents other) {
        return new FloatingComponents(
                count + other.count,
                nodes + other.nodes,
                example != null ? example : other.example,
                unbalanced != null ? unbalanced : other.unbalanced,
                rising != null ? rising : other.rising);
    }

    /** For each right side, the sum of b and the sum of |b|. */
    private static NodeValues sums(SystemPart part, long[] labels) {
        Numbering components = new Numbering();
        int[] nodes = part.floating().stream().toArray();
        int[] numbers = Arrays.stream(nodes).map(i -> components.add(labels[i])).toArray();
        double[][] sums = new double[2 * part.rhs().length][components.size()];
        for (int c = 0; c < part.rhs().length; c++) {
            for (int k = 0; k < nodes.length; k++) {
                sums[2 * c][numbers[k]] += part.rhs()[c][nodes[k]];
                sums[2 * c + 1][numbers[k]] += Math.abs(part.rhs()[c][nodes[k]]);
            }
        }
        return new NodeValues(components.keys(), sums);
    }

    private static FloatingComponents judge(SystemPart part, ArrayList<NodeValues> received) {
        NodeValues all = NodeValues.joined(received, 2 * part.rhs().length);
        Numbering components = new Numbering();
        int[] numbers = Arrays.stream(all.keys()).mapToInt(components::add).toArray();
        IntFunction<Long> pin = number -> part.graph().keys()[SystemPart.nodeOf(components.key(number))];
        Long unbalanced = null;
        Long rising = null;
        for (int c = 0; c < all.columns().length; c += 2) {
            double[] sums = new double[components.size()];
            double[] terms = new double[components.size()];
            for (int k = 0; k < numbers.length; k++) {
                sums[numbers[k]] += all.columns()[c][k];
                terms[numbers[k]] += all.columns()[c + 1][k];
            }
            for (int number = 0; number < sums.length; number++) {
                if (Math.abs(sums[number]) > BALANCE * terms[number]) {
                    unbalanced = unbalanced != null ? unbalanced : pin.apply(number);
                    rising = rising != null || sums[number] < 0 ? rising : pin.apply(number);
                }
            }
        }
        return new FloatingComponents(
                components.size(),
                part.floating().cardinality(),
                components.size() == 0 ? null : pin.apply(0),
                unbalanced,
                rising);
    }
}
