package io.schwarz.internal.partitioners.coarse;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.partitioners.subdomain.BoxDecomposition;
import io.schwarz.internal.partitioners.subdomain.Patch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The hat functions of a grid on every level. Level l has every 2^l-th line of nodes, and the last. Tiles own those of
 * the finest levels whose centres lie in their cores; the next level is the coarse space, which holds all the rest.
 */
public final class NestedGrids implements Serializable {
    private static final long serialVersionUID = 1;

    // By dimension. The coarse space then has a sixty-fourth of the unknowns.
    private static final int[] TILE_LEVELS = {0, 0, 3, 2};
    private static final int[] TILE_WIDTH = {0, 0, 32, 12};

    private final Grid grid;
    private final BitSet fixed;
    private final int tileLevels;
    private final BoxDecomposition tiles;
    private final ArrayList<GridCoarseSpace> spaces = new ArrayList<>(); // of the levels 1 to tileLevels

    /** The counts of tiles may be given. Their overlap is what the hat functions need. */
    public NestedGrids(Grid grid, BitSet fixed, List<Integer> counts) {
        this.grid = grid;
        this.fixed = fixed;
        this.tileLevels = TILE_LEVELS[grid.dimension()];
        int[][] cuts = counts.isEmpty() ? every(TILE_WIDTH[grid.dimension()]) : BoxDecomposition.cuts(grid, counts);
        this.tiles = new BoxDecomposition(grid, fixed, cuts, 1 << (tileLevels - 1));
        IntStream.rangeClosed(1, tileLevels).forEach(level -> spaces.add(space(level)));
    }

    private int[][] every(long spacing) {
        return IntStream.range(0, 3)
                .map(grid::size)
                .mapToObj(size -> IntStream.rangeClosed(0, (int) Math.max(1, (size + spacing - 1) / spacing))
                        .map(a -> (int) Math.min(size, a * spacing))
                        .toArray())
                .toArray(int[][]::new);
    }

    private GridCoarseSpace space(int level) {
        return new GridCoarseSpace(grid, new BoxDecomposition(grid, fixed, every(1L << level), 1), fixed);
    }

    public BoxDecomposition tiles() {
        return tiles;
    }

    public CoarseSpace coarse() {
        return spaces.get(tileLevels - 1);
    }

    /** The functions of the coarse space's level and of those above, by their values at its nodes. */
    public List<SparseRows> coarseHats() {
        int[] nodes = spaces.get(tileLevels - 1).centres();
        List<SparseRows> levels = new ArrayList<>();
        for (int level = tileLevels; 1L << (level - 1) < Math.max(grid.nx(), Math.max(grid.ny(), grid.nz())); level++) {
            levels.add(hats(space(level), nodes, nodes.length, node -> true));
        }
        levels.removeIf(level -> level.rows() == 0);
        return levels;
    }

    public int tileLevels() {
        return tileLevels;
    }

    /** Tiles with the same key and the same shape have the same functions. */
    public List<Integer> key(int tile) {
        return tiles.surroundings(tile, 1 << tileLevels);
    }

    /** A tile's functions on each of its levels, by their values at its free nodes. */
    public List<SparseRows> hats(int tile, Patch reach) {
        IntPredicate owned = node -> tiles.core(node) == tile;
        Triplets finest = new Triplets();
        int count = 0;
        for (int i = 0; i < reach.shape().free(); i++) {
            if (owned.test(reach.nodes()[i])) {
                finest.add(count++, i, 1);
            }
        }
        List<SparseRows> levels = new ArrayList<>(List.of(finest.toRows(count)));
        spaces.subList(0, tileLevels - 1)
                .forEach(space ->
                        levels.add(hats(space, reach.nodes(), reach.shape().free(), owned)));
        return levels;
    }

    /** A function's centre is where it is 1. */
    private static SparseRows hats(CoarseSpace space, int[] nodes, int count, IntPredicate owned) {
        int[] functions = new int[space.longestRow()];
        double[] values = new double[space.longestRow()];
        Numbering kept = new Numbering();
        for (int i = 0; i < count; i++) {
            if (space.row(nodes[i], functions, values) == 1 && values[0] == 1 && owned.test(nodes[i])) {
                kept.add(functions[0]);
            }
        }
        Triplets entries = new Triplets();
        for (int i = 0; i < count; i++) {
            for (int k = space.row(nodes[i], functions, values) - 1; k >= 0; k--) {
                if (kept.find(functions[k]) >= 0) {
                    entries.add(kept.find(functions[k]), i, values[k]);
                }
            }
        }
        return entries.toRows(kept.size());
    }
}
