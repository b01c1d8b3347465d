package io.schwarz.internal.solvers.models.tv;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.ImageSource;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.subdomain.BoxDecomposition;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Problem;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** The dual problem of an image. A vector holds, for each row and colour, a row of p_x and then one of p_y. */
public record Denoising(ImageSource image, double weight, boolean anisotropic) implements Problem {
    /** The width of a tile's core in pixels. With its overlap, a tile then fits a processor's own cache. */
    private static final int CORE = 160;

    private static final int OVERLAP = 8;

    public Denoising {
        requireWeight(weight);
        ImageLayout layout = image.layout();
        if ((double) layout.width() * layout.height() * layout.colours() > 1e9) {
            throw new InputException(
                    "The image has more than 1,000,000,000 samples, which is the limit. Cut it into parts.");
        }
    }

    public static double requireWeight(double weight) {
        if (!(weight >= 0 && Double.isFinite(weight))) {
            throw OptionValues.invalid("weight", "at least 0", Numbers.brief(weight));
        }
        return weight;
    }

    int width() {
        return image.layout().width();
    }

    int height() {
        return image.layout().height();
    }

    int colours() {
        return image.layout().colours();
    }

    /** The entry of p_x at a pixel. That of p_y is one width later. */
    int entry(int x, int y, int colour) {
        return (y * colours() + colour) * 2 * width() + x;
    }

    @Override
    public int size() {
        return grain() * height();
    }

    @Override
    public int grain() {
        return 2 * width() * colours();
    }

    @Override
    public int unknowns() {
        return size() / 2;
    }

    @Override
    public boolean isQuadratic() {
        return true;
    }

    @Override
    public boolean isBounded() {
        return true;
    }

    @Override
    public double scale() {
        return 0;
    }

    /** There are no bounds on single entries. {@link DualFields} has the constraint on each pixel's pair. */
    @Override
    public Bounds bounds(int from, int to) {
        return Bounds.NONE;
    }

    @Override
    public double[] start(int from, int to) {
        return new double[to - from];
    }

    public Subdomains<Tile> split(Layout asked) {
        if (asked.isNodal()) {
            throw Layout.notNodal();
        }
        Grid grid = new Grid(width(), height(), 0);
        BoxDecomposition boxes =
                new BoxDecomposition(grid, new BitSet(), asked.counts().isEmpty() ? defaultLayout(grid, asked) : asked);
        int[] across = boxes.cuts(0);
        int[] down = boxes.cuts(1);
        int overlap = Math.min(Objects.requireNonNull(boxes.layout().overlap()), Math.max(width(), height()));
        Splitting splitting = new Splitting(
                this,
                boxes.colours(),
                boxes.layout(),
                0,
                null,
                entry -> boxes.core(entry / grain() * (width() + 1) + entry % width()));
        return new Subdomains<>(splitting, CoarseSpace.empty(), () -> {
            ImageSource bands = image.rememberingRows();
            return number -> {
                int a = number % (across.length - 1);
                int b = number / (across.length - 1);
                Box core = new Box(across[a], down[b], across[a + 1] - across[a], down[b + 1] - down[b]);
                Box box = core.widened(overlap, overlap, width(), height());
                return new Tile(
                        number,
                        this,
                        core,
                        box,
                        bands.rows(box.y(), box.y() + box.height()).columns(box.x(), box.x() + box.width()));
            };
        });
    }

    /** Tiles that are smaller than usual get an overlap in proportion, or each might cover the whole image. */
    private Layout defaultLayout(Grid grid, Layout asked) {
        List<Integer> usual = List.of(tiles(width()), tiles(height()));
        return usual.get(0) * usual.get(1) < asked.fewest()
                ? new Layout(BoxDecomposition.refined(grid, usual, asked.fewest()), asked.overlap())
                : new Layout(usual, Objects.requireNonNullElse(asked.overlap(), OVERLAP));
    }

    /** The tiles along an axis: one, or else an even number, so that all colours have equally many. */
    private static int tiles(int pixels) {
        return pixels < 1.5 * CORE ? 1 : 2 * (int) Math.round(pixels / (2.0 * CORE));
    }
}
