package io.schwarz.internal.solvers.linear.direct;

import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.BandOrdering;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.NestedDissection;
import java.util.stream.IntStream;

/** Estimates what a Cholesky factor would cost, in multiplications. */
public final class Fill {
    /** Up to this many rows, a factor is the fastest solver whatever its fill. */
    public static final int SMALL = 3000;

    /** The most work for a factor that may have to be computed many times. */
    private static final double CHEAP = 1e10;

    private static final int MOST_CHEAP_ROWS = 300_000;

    /** Up to this size nested dissection is quick, and it gives the true cost even where a hub widens every band. */
    private static final int SOON_DISSECTED = 60_000;

    private Fill() {}

    public static boolean isCheap(Graph graph) {
        if (graph.size() <= SMALL || graph.size() > MOST_CHEAP_ROWS) {
            return graph.size() <= SMALL;
        }
        double band = BandOrdering.of(graph).bandwidth();
        return graph.size() * band * band / 2 <= CHEAP
                || (!isSurelyBeyond(graph.size(), band, CHEAP)
                        && work(Supernodes.of(graph, NestedDissection.order(graph))) <= CHEAP);
    }

    public static boolean isSurelyBeyond(SparseRows a, double work) {
        return a.rows() > SOON_DISSECTED
                && isSurelyBeyond(a.rows(), BandOrdering.of(Graph.of(a)).bandwidth(), work);
    }

    /** In a mesh, the first few separators are each about as large as the band is wide. */
    private static boolean isSurelyBeyond(int rows, double band, double work) {
        return rows > SOON_DISSECTED && Math.pow(band, 3) / 2 > work;
    }

    private static double work(Supernodes pattern) {
        return IntStream.range(0, pattern.count())
                .mapToDouble(s -> pattern.width(s) * Math.pow(pattern.rows()[s].length - pattern.width(s) / 2.0, 2) / 2)
                .sum();
    }

    /** Whether a factor takes no more than this work, and a third of the heap. */
    static boolean allows(Supernodes pattern, double work) {
        double entries = IntStream.range(0, pattern.count())
                .mapToDouble(s -> (double) pattern.width(s) * pattern.rows()[s].length)
                .sum();
        return work(pattern) <= work && entries < Integer.MAX_VALUE / 2.0 && Memory.holds(3.0 * Double.BYTES * entries);
    }
}
