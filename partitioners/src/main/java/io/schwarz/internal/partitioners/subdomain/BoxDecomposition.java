package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Grid;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A grid in boxes. Along an axis with cuts c and overlap d, subdomain a spans the nodes from c[a] - d to c[a + 1] + d
 * and changes those strictly between, and those at the grid's end if they are free.
 */
public final class BoxDecomposition implements Decomposition {
    private static final long serialVersionUID = 1;
    // Cells across a core, by dimension. Larger cores cost more to factorise, and smaller ones more in overlap.
    private static final int[] WIDTH = {0, 0, 16, 6};

    private final Grid grid;
    private final BitSet fixed;
    private final int[][] cuts;
    private final int overlap;

    /** Splits the grid. No subdomain changes the nodes that are {@code fixed}. */
    public BoxDecomposition(Grid grid, BitSet fixed, Layout layout) {
        this(
                grid,
                fixed,
                layout,
                cuts(
                        grid,
                        layout.counts().isEmpty()
                                ? refined(
                                        grid,
                                        Arrays.stream(defaultCounts(grid))
                                                .boxed()
                                                .toList(),
                                        layout.fewest())
                                : layout.counts()));
    }

    private BoxDecomposition(Grid grid, BitSet fixed, Layout layout, int[][] cuts) {
        this(grid, fixed, cuts, layout.overlapFor(width(cuts)));
    }

    /** Splits the grid at the given corners of the cores along each axis. */
    public BoxDecomposition(Grid grid, BitSet fixed, int[][] cuts, int overlap) {
        this.grid = grid;
        this.fixed = fixed;
        this.cuts = cuts;
        this.overlap = overlap;
    }

    /** Even cuts, for the counts that are asked for. */
    public static int[][] cuts(Grid grid, List<Integer> asked) {
        int[] counts = counts(grid, asked);
        return IntStream.range(0, 3)
                .mapToObj(axis -> IntStream.rangeClosed(0, counts[axis])
                        .map(a -> (int) ((long) a * grid.size(axis) / counts[axis]))
                        .toArray())
                .toArray(int[][]::new);
    }

    /** The least mean width of the cores along an axis that is cut. */
    private static double width(int[][] cuts) {
        return Arrays.stream(cuts)
                .filter(along -> along.length > 2)
                .mapToDouble(along -> along[along.length - 1] / (along.length - 1.0))
                .min()
                .orElse(1);
    }

    /**
     * What decides a subdomain's nested basis functions. For each axis it lists the core's width, its offset within a
     * period, and its distances to the ends of the grid, capped at the period.
     */
    public List<Integer> surroundings(int number, int period) {
        int[] at = place(number);
        return IntStream.range(0, 3)
                .flatMap(axis -> {
                    int from = cuts[axis][at[axis]];
                    int to = cuts[axis][at[axis] + 1];
                    return IntStream.of(
                            to - from, from % period, Math.min(from, period), Math.min(grid.size(axis) - to, period));
                })
                .boxed()
                .toList();
    }

    private static int[] counts(Grid grid, List<Integer> asked) {
        if (asked.isEmpty()) {
            return defaultCounts(grid);
        }
        if (asked.size() == 1) {
            return factorise(grid, asked.get(0));
        }
        int[] counts = {asked.get(0), asked.get(1), asked.size() == 3 ? asked.get(2) : 1};
        for (int axis = 0; axis < 3; axis++) {
            if (counts[axis] > Math.max(1, grid.size(axis))) {
                throw new InputException("Option `subdomains` asks for " + counts[axis] + " along " + "xyz".charAt(axis)
                        + ", where the grid has " + Numbers.count(grid.size(axis), "cell") + ".");
            }
        }
        return counts;
    }

    /** Cores that are square in space even where the cells are not, as far as two cells across allow. */
    private static int[] defaultCounts(Grid grid) {
        int[] axes = IntStream.range(0, grid.dimension())
                .boxed()
                .sorted(Comparator.comparingInt(grid::size))
                .mapToInt(Integer::intValue)
                .toArray();
        double wanted = grid.cellCount() / (grid.cellsPerBox() * Math.pow(WIDTH[axes.length], axes.length));
        int[] counts = {1, 1, 1};
        for (int i = 0; i < axes.length; i++) {
            long even = Math.round(Math.pow(wanted, 1.0 / (axes.length - i)));
            counts[axes[i]] = (int) Math.max(1, Math.min(Math.max(2, even), grid.size(axes[i]) / 2));
            wanted /= counts[axes[i]];
        }
        return counts;
    }

    /** Raises the count along the axis of the widest cores, until there are enough boxes or each is one cell. */
    public static List<Integer> refined(Grid grid, List<Integer> start, int fewest) {
        int[] counts = start.stream().mapToInt(Integer::intValue).toArray();
        while (Arrays.stream(counts).reduce(1, (a, b) -> a * b) < fewest) {
            int widest = IntStream.range(0, grid.dimension())
                    .boxed()
                    .max(Comparator.comparingDouble(axis -> (double) grid.size(axis) / counts[axis]))
                    .orElseThrow();
            if (counts[widest] >= grid.size(widest)) {
                break;
            }
            counts[widest]++;
        }
        return Arrays.stream(counts).boxed().toList();
    }

    /** Writes a total as the product A x B x C that has the least area between the boxes. */
    private static int[] factorise(Grid grid, int total) {
        int[] best = null;
        for (int a = Math.min(total, grid.nx()); a >= 1; a--) {
            for (int b = Math.min(total / a, grid.ny()); b >= 1 && total % a == 0; b--) {
                int c = total / a / b;
                if (a * b * c == total
                        && c <= Math.max(1, grid.nz())
                        && (best == null || a + b + c < best[0] + best[1] + best[2])) {
                    best = new int[] {a, b, c};
                }
            }
        }
        if (best == null) {
            throw new InputException("Option `subdomains` " + total + " does not fit the grid as boxes of whole cells."
                    + " Ask for fewer, or give the number along each axis as AxB.");
        }
        return best;
    }

    /** The corners of the cores along an axis, as the grid's indices. A square has the cuts 0 and 0 along z. */
    public int[] cuts(int axis) {
        return cuts[axis];
    }

    private int count(int axis) {
        return cuts[axis].length - 1;
    }

    private int[] place(int number) {
        return new int[] {number % count(0), number / count(0) % count(1), number / count(0) / count(1)};
    }

    /** The numbers of subdomains along the axes and the overlap, as resolved. */
    public Layout layout() {
        return new Layout(
                IntStream.range(0, grid.dimension()).mapToObj(this::count).toList(), overlap);
    }

    /** The colour of each subdomain, from 0. Two of one colour never change nodes of the same cell. */
    public int[] colours() {
        int[] period = {period(0), period(1), period(2)};
        int[] colours = new int[count(0) * count(1) * count(2)];
        for (int number = 0; number < colours.length; number++) {
            int[] at = place(number);
            colours[number] = at[0] % period[0] + period[0] * (at[1] % period[1] + period[1] * (at[2] % period[2]));
        }
        return colours;
    }

    /** The least distance at which two subdomains along an axis have no cell in common. */
    private int period(int axis) {
        int period = 1;
        for (int a = 0; a + period < count(axis); a++) {
            while (a + period < count(axis) && cuts[axis][a + period] - cuts[axis][a + 1] < 2L * overlap) {
                period++;
            }
        }
        return period;
    }

    /** The subdomain in whose core each node lies. */
    public int[] cores() {
        int[] x = intervals(0);
        int[] y = intervals(1);
        int[] z = intervals(2);
        int[] cores = new int[grid.nodeCount()];
        int node = 0;
        for (int c : z) {
            for (int b : y) {
                for (int a : x) {
                    cores[node++] = a + count(0) * (b + count(1) * c);
                }
            }
        }
        return cores;
    }

    /** For each index along an axis, the last cut at or before it that begins a core. */
    public int[] intervals(int axis) {
        int[] intervals = new int[grid.size(axis) + 1];
        for (int a = 0; a < count(axis); a++) {
            Arrays.fill(intervals, cuts[axis][a], cuts[axis][a + 1] + 1, a);
        }
        return intervals;
    }

    @Override
    public IntFunction<Subdomain> builder() {
        BoxPatches patches = new BoxPatches(grid, fixed);
        return number -> new Subdomain(patch(patches, place(number), overlap), patch(patches, place(number), 0));
    }

    private Patch patch(BoxPatches patches, int[] place, int margin) {
        int[] from = new int[3];
        int[] to = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            from[axis] = Math.max(cuts[axis][place[axis]] - margin, 0);
            to[axis] = (int) Math.min((long) cuts[axis][place[axis] + 1] + margin, grid.size(axis));
        }
        return patches.between(from, to, margin > 0);
    }

    /** The subdomain in whose core a node lies. */
    public int core(int node) {
        int core = 0;
        for (int axis = 0, rest = node, stride = 1;
                axis < 3;
                rest /= grid.size(axis) + 1, stride *= count(axis), axis++) {
            int found = Arrays.binarySearch(cuts[axis], rest % (grid.size(axis) + 1));
            core += stride * Math.min(count(axis) - 1, found >= 0 ? found : -found - 2);
        }
        return core;
    }
}
