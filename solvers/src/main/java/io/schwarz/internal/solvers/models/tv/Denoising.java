package io.schwarz.internal.solvers.models.tv;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.ImageSource;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Problem;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;

/** The dual problem of an image or a volume. A vector holds, for each row and colour, a row of p_x, one of p_y, and in a volume one of p_z. */
public record Denoising(ImageSource image, Stack stack, double weight, boolean anisotropic) implements Problem {
    /** The variables are numbered by ints. */
    private static final double MOST_VARIABLES = 2e9;

    /** Of a flat image. */
    public Denoising(ImageSource image, double weight, boolean anisotropic) {
        this(image, Stack.slices(1), weight, anisotropic);
    }

    public Denoising {
        requireWeight(weight);
        ImageLayout layout = image.layout();
        long most = (long) (MOST_VARIABLES / (stack.joined() ? 3 : 2));
        if ((double) layout.width() * layout.height() * layout.colours() > most) {
            throw new InputException("The image has more than " + Numbers.count(most, "sample")
                    + ", which is the limit. Cut it into parts.");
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
        return image.layout().height() / depth();
    }

    int depth() {
        return stack.pages();
    }

    boolean isVolume() {
        return stack.joined();
    }

    int axes() {
        return isVolume() ? 3 : 2;
    }

    /** The variation at a voxel whose differences these are. */
    static double length(double a, double b, double c, boolean anisotropic) {
        return anisotropic ? Math.abs(a) + Math.abs(b) + Math.abs(c) : Math.sqrt(a * a + b * b + c * c);
    }

    int colours() {
        return image.layout().colours();
    }

    /** The entry of p_x at a voxel. That of each further axis is one width later. */
    int entry(int x, int y, int z, int colour) {
        return ((z * height() + y) * colours() + colour) * axes() * width() + x;
    }

    @Override
    public int size() {
        return grain() * image.layout().height();
    }

    @Override
    public int grain() {
        return axes() * width() * colours();
    }

    @Override
    public int unknowns() {
        return size() / axes();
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

    /** There are no bounds on single entries. {@link DualFields} has the constraint on each voxel's variables. */
    @Override
    public Bounds bounds(int from, int to) {
        return Bounds.NONE;
    }

    @Override
    public double[] start(int from, int to) {
        return new double[to - from];
    }

    public Subdomains<Tile> split(Layout asked) {
        return split(asked, false);
    }

    /** The same. If the tiles are {@code widened}, their default size and overlap grow with the weight. */
    public Subdomains<Tile> split(Layout asked, boolean widened) {
        return new Tiling(this, widened).split(asked);
    }
}
