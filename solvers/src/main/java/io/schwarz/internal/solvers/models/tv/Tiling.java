package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.subdomain.BoxDecomposition;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Cuts an image into overlapping tiles, or a volume into blocks. Pages that are not joined are each cut alike. */
record Tiling(Denoising problem, boolean widened) {
    /** The width of a tile's core in pixels. With its overlap, a tile then fits a processor's own cache. */
    private static final int CORE = 160;

    private static final int OVERLAP = 8;

    /** The overlap is so many times the weight over the image's roughness, up to a limit. */
    private static final double WIDENING = 4;

    private static final int WIDEST = 48;
    private static final int SAMPLED_ROWS = 16;

    /** The same for a block, which fits the shared cache. Its rows are as long as a tile's, since short ones waste the SIMD lanes. */
    private static final int BLOCK_CORE = 40;

    private static final int BLOCK_OVERLAP = 6;

    /** A partition holds whole layers of blocks. Where the pages are large, the blocks are made thinner, to keep a layer near so many variables. */
    private static final int LAYER = 12_000_000;

    private static final int THINNEST = 16;

    Subdomains<Tile> split(Layout asked) {
        if (asked.isNodal()) {
            throw Layout.notNodal();
        }
        Grid grid = new Grid(problem.width(), problem.height(), problem.isVolume() ? problem.depth() : 0);
        int copies = problem.isVolume() ? 1 : problem.depth();
        List<Integer> counts = asked.counts();
        BoxDecomposition boxes = new BoxDecomposition(
                grid,
                new BitSet(),
                counts.isEmpty()
                        ? defaultLayout(grid, asked)
                        : counts.size() == 3 && counts.get(2) == copies && copies > 1
                                ? new Layout(counts.subList(0, 2), asked.overlap())
                                : asked);
        Layout own = boxes.layout();
        int[] colours = boxes.colours();
        Splitting splitting = new Splitting(
                problem,
                IntStream.range(0, copies * colours.length)
                        .map(number -> colours[number % colours.length])
                        .toArray(),
                copies == 1
                        ? own
                        : new Layout(List.of(own.counts().get(0), own.counts().get(1), copies), own.overlap()),
                0,
                null,
                cores(problem, boxes, colours.length));
        return new Subdomains<>(splitting, CoarseSpace.empty(), builders(problem, boxes));
    }

    private static Splitting.Cores cores(Denoising problem, BoxDecomposition boxes, int perPage) {
        return entry -> {
            int y = entry / problem.grain() % problem.height();
            int z = entry / problem.grain() / problem.height();
            int node = y * (problem.width() + 1) + entry % problem.width();
            return problem.isVolume()
                    ? boxes.core(z * (problem.height() + 1) * (problem.width() + 1) + node)
                    : z * perPage + boxes.core(node);
        };
    }

    /** Consecutive tiles lie side by side, and share one reading of their rows. */
    private static Subdomains.Builders<Tile> builders(Denoising problem, BoxDecomposition boxes) {
        int[] across = boxes.cuts(0);
        int[] down = boxes.cuts(1);
        int[] deep = problem.isVolume()
                ? boxes.cuts(2)
                : IntStream.rangeClosed(0, problem.depth()).toArray();
        int overlap = Math.min(
                Objects.requireNonNull(boxes.layout().overlap()),
                Math.max(problem.depth(), Math.max(problem.width(), problem.height())));
        return () -> {
            Map<Integer, Image> band = new HashMap<>();
            return number -> {
                int a = number % (across.length - 1);
                int row = number / (across.length - 1);
                int b = row % (down.length - 1);
                int c = row / (down.length - 1);
                Box core = new Box(
                        across[a],
                        down[b],
                        deep[c],
                        across[a + 1] - across[a],
                        down[b + 1] - down[b],
                        deep[c + 1] - deep[c]);
                Box box = core.widened(overlap, overlap, problem);
                band.keySet().retainAll(Set.of(row));
                return new Tile(
                        number,
                        problem,
                        core,
                        box,
                        band.computeIfAbsent(row, absent -> lines(problem, box))
                                .columns(box.x(), box.x() + box.width()));
            };
        };
    }

    private static Image lines(Denoising problem, Box box) {
        return Image.stacked(
                problem.image().layout().withSize(problem.width(), box.lines()),
                IntStream.range(box.z(), box.z() + box.depth())
                        .map(z -> z * problem.height() + box.y())
                        .mapToObj(first -> problem.image().rows(first, first + box.height()))
                        .toList());
    }

    /** Tiles that are smaller than usual get an overlap in proportion, or each might cover the whole image. */
    private Layout defaultLayout(Grid grid, Layout asked) {
        int thickness =
                (int) Math.max(THINNEST, Math.min(BLOCK_CORE, (double) LAYER / problem.grain() / problem.height()));
        int overlap = problem.isVolume() ? BLOCK_OVERLAP : widened && asked.overlap() == null ? flatOverlap() : OVERLAP;
        // Wider tiles waste less on their overlap, but each colour should keep several of them.
        int core = Math.max(CORE, Math.min(8 * overlap, Math.max(problem.width(), problem.height()) / 4));
        List<Integer> usual = problem.isVolume()
                ? List.of(
                        tiles(problem.width(), CORE),
                        tiles(problem.height(), BLOCK_CORE),
                        tiles(problem.depth(), thickness))
                : List.of(tiles(problem.width(), core), tiles(problem.height(), core));
        Layout layout = new Layout(usual, Objects.requireNonNullElse(asked.overlap(), overlap));
        return layout.total() < asked.fewest()
                ? new Layout(BoxDecomposition.refined(grid, usual, asked.fewest()), asked.overlap())
                : layout;
    }

    /**
     * A weight that is large beside the differences between neighbouring pixels makes wide flat regions. A sweep evens a region out only across the
     * overlap, so that grows with them.
     */
    private int flatOverlap() {
        int rows = problem.image().layout().height();
        double[] row = new double[problem.width()];
        double roughness = IntStream.range(0, SAMPLED_ROWS)
                .map(k -> (int) ((2L * k + 1) * rows / (2 * SAMPLED_ROWS)))
                .mapToDouble(y -> {
                    problem.image().rows(y, y + 1).read(0, 0, 0, row, 0, row.length);
                    return IntStream.range(1, row.length)
                            .mapToDouble(x -> Math.abs(row[x] - row[x - 1]))
                            .filter(Double::isFinite)
                            .average()
                            .orElse(0);
                })
                .average()
                .orElseThrow();
        return roughness == 0
                ? OVERLAP
                : (int) Math.max(OVERLAP, Math.min(WIDEST, WIDENING * problem.weight() / roughness));
    }

    /** The tiles along an axis: one, or else an even number, so that all colours have equally many. */
    private static int tiles(int pixels, int core) {
        return pixels < 1.5 * core ? 1 : 2 * (int) Math.round(pixels / (2.0 * core));
    }
}
