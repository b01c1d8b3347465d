package io.schwarz.internal.solvers.linear.direct;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.partitioners.graph.BandOrdering;
import io.schwarz.internal.partitioners.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pattern of a Cholesky factor as relaxed supernodes: runs of columns that have the same rows once a few explicit
 * zeros are allowed.
 *
 * @param firstColumn where each supernode begins, followed by the size of the matrix
 * @param rows for each supernode, its own columns and then the rows below them, in increasing order
 */
public record Supernodes(int[] firstColumn, int[][] rows) {
    private static final int MAX_WIDTH = 128;

    /**
     * The symbolic factorisation. A column has the rows of its entries in the matrix, and those of its children in the
     * elimination tree.
     */
    static Supernodes of(Graph graph, int[] order) {
        Builder builder = new Builder(order.length);
        int[] rank = BandOrdering.ranks(order);
        for (int column = 0; column < order.length; column++) {
            builder.begin(column);
            for (int e = graph.start()[order[column]]; e < graph.start()[order[column] + 1]; e++) {
                builder.addRow(rank[graph.neighbours()[e]]);
            }
            builder.end();
        }
        builder.close(order.length);
        return new Supernodes(builder.firstColumns.toArray(), builder.closed.toArray(int[][]::new));
    }

    /** The pattern of a full matrix. */
    public static Supernodes dense(int size) {
        int count = (size + MAX_WIDTH - 1) / MAX_WIDTH;
        int[] first = IntStream.rangeClosed(0, count)
                .map(s -> Math.min(size, s * MAX_WIDTH))
                .toArray();
        return new Supernodes(
                first,
                IntStream.range(0, count)
                        .mapToObj(s -> IntStream.range(first[s], size).toArray())
                        .toArray(int[][]::new));
    }

    public int count() {
        return rows.length;
    }

    public int width(int supernode) {
        return firstColumn[supernode + 1] - firstColumn[supernode];
    }

    /**
     * Lets a column join the open supernode if it is among its rows and adds few zeros. Any other column would carry
     * those rows through its own subtree.
     */
    private static final class Builder {
        final IntList firstColumns = new IntList();
        final List<int[]> closed = new ArrayList<>();
        private final int[] firstChild; // by column: a supernode's number plus one
        private final IntList nextChild = new IntList();
        private final int[] inOpen; // by row: the first column of the supernode that last had it, plus one
        private final int[] inColumn; // by row: the column that last had it, plus one
        private final IntList openRows = new IntList();
        private final IntList columnRows = new IntList();
        private int open;
        private int below;
        private long zeros;
        private int column;

        Builder(int size) {
            firstChild = new int[size];
            inOpen = new int[size];
            inColumn = new int[size];
            firstColumns.add(0);
        }

        void begin(int next) {
            column = next;
            columnRows.truncate(0);
            for (int child = firstChild[column]; child > 0; child = nextChild.get(child - 1)) {
                for (int row : closed.get(child - 1)) {
                    addRow(row);
                }
            }
        }

        void addRow(int row) {
            if (row > column && inColumn[row] != column + 1) {
                inColumn[row] = column + 1;
                columnRows.add(row);
            }
        }

        void end() {
            boolean parent = inOpen[column] == open + 1;
            int fresh = 0;
            for (int i = 0; i < columnRows.size(); i++) {
                fresh += inOpen[columnRows.get(i)] == open + 1 ? 0 : 1;
            }
            long width = (long) column - open;
            below -= parent ? 1 : 0;
            zeros += width * fresh;
            boolean fits = width < MAX_WIDTH && zeros <= 100 + (width + 1) * (width / 2 + below + fresh) / 6;
            if (width > 0 && !(parent && fits)) {
                for (int i = 0; i < openRows.size() && parent; i++) {
                    addRow(openRows.get(i));
                }
                close(column);
            }
            for (int i = 0; i < columnRows.size(); i++) {
                if (inOpen[columnRows.get(i)] != open + 1) {
                    inOpen[columnRows.get(i)] = open + 1;
                    openRows.add(columnRows.get(i));
                    below++;
                }
            }
        }

        void close(int end) {
            IntList list = new IntList();
            for (int own = open; own < end; own++) {
                list.add(own);
            }
            for (int i = 0; i < openRows.size(); i++) {
                if (openRows.get(i) >= end) {
                    list.add(openRows.get(i));
                }
            }
            int[] rows = list.toArray();
            Arrays.sort(rows);
            closed.add(rows);
            boolean hasParent = rows.length > end - open;
            nextChild.add(hasParent ? firstChild[rows[end - open]] : 0);
            if (hasParent) {
                firstChild[rows[end - open]] = closed.size();
            }
            firstColumns.add(end);
            openRows.truncate(0);
            open = end;
            below = 0;
            zeros = 0;
        }
    }
}
