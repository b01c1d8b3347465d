package io.schwarz.internal.solvers.linear.direct;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.NestedDissection;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SupernodesTest {
    /** George's bound for a square is 31/8 n log2 n entries. A cube takes a multiple of n^(4/3). */
    @ParameterizedTest
    @CsvSource({"60, 1", "200, 1", "12, 12", "24, 24"})
    void fillIsThatOfNestedDissection(int side, int layers) {
        int size = side * side * layers;
        IntList first = new IntList();
        IntList second = new IntList();
        for (int i = 0; i < size; i++) {
            for (int stride = 1; stride < size; stride *= side) {
                if (i / stride % side < side - 1) {
                    first.add(i);
                    second.add(i + stride);
                }
            }
        }
        Graph graph = Graph.ofEdges(size, first.toArray(), second.toArray());
        Supernodes factor = Supernodes.of(graph, NestedDissection.order(graph));
        long entries = IntStream.range(0, factor.count())
                .mapToLong(s -> (long) factor.rows()[s].length * factor.width(s))
                .sum();
        double bound = layers == 1 ? 31.0 / 8 * size * Math.log(size) / Math.log(2) : 10 * Math.pow(size, 4.0 / 3);
        assertTrue(entries < bound, entries + " entries, against " + bound);
    }
}
