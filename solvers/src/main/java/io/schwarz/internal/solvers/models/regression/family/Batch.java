package io.schwarz.internal.solvers.models.regression.family;

/**
 * A few rows on which a family works at once, so that its loops are plain and stay in the cache. The margins, residuals and
 * curvatures go row by row, with one number for each of the family's outputs.
 */
public final class Batch {
    /** The usual capacity. */
    public static final int ROWS = 256;

    /** How many rows it holds now. */
    public int size;

    public final double[] responses;

    /** The linear predictor: the features times the coefficients, plus the intercept and the offset. */
    public final double[] margins;

    public final double[] losses;

    /** The negated derivative of the loss by each margin. Under a canonical link it is the response less its mean. */
    public final double[] residuals;

    /** The second derivative of the loss by each margin. */
    public final double[] curvatures;

    public Batch(int capacity, int outputs) {
        responses = new double[capacity];
        losses = new double[capacity];
        margins = new double[capacity * outputs];
        residuals = new double[capacity * outputs];
        curvatures = new double[capacity * outputs];
    }
}
