package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows of a fit, with their family and moments.
 *
 * @param shifts what has been subtracted from each feature, and then from the response; empty if nothing has
 */
public record TrainingRows(RowEngine engine, Family family, Moments moments, double[] shifts) {
    /** Makes the pass for one partition. */
    public interface PassMaker extends Serializable {
        RowPass make(Family family, RowEngine.Inputs inputs);
    }

    /** Measures the engine's rows, which have so many features. */
    public static TrainingRows of(RowEngine engine, Family family, int width) {
        return new TrainingRows(engine, family, Moments.of(engine, width, family.classes()), new double[0]);
    }

    /** Some other rows of the same table, shifted alike. */
    public TrainingRows remeasured(RowEngine other) {
        return new TrainingRows(other, family, Moments.of(other, moments.width(), family.classes()), shifts);
    }

    public TrainingRows under(Family other) {
        return new TrainingRows(engine, other, moments, shifts);
    }

    /** How many coefficients there are. */
    public int size() {
        return (moments.width() + 1) * family.outputs();
    }

    /** Makes one pass with up to so many sums, and adds the partitions' results. See {@link RowPass#over}. */
    public PartialSum.Total pass(
            PassMaker maker, int sums, boolean withProduct, List<double[]> vectors, List<RowEngine.Held> held) {
        Family own = family;
        double weight = moments.weight();
        double[] product = new double[withProduct ? size() : 0];
        List<PartialSum> parts = engine.sums(
                in -> maker.make(own, in).over(in.rows(), in.shared(), weight, withProduct),
                PartialSum::sum,
                (double) product.length + sums,
                vectors,
                held);
        return PartialSum.total(parts, family.outputs(), product);
    }

    /** Reweights the engine's rows so that every class has the same total, and the total of all is kept. */
    public TrainingRows balanced() {
        long present = Arrays.stream(moments.classWeights())
                .filter(weight -> weight > 0)
                .count();
        double[] factors = Arrays.stream(moments.classWeights())
                .map(weight -> weight > 0 ? moments.weight() / (present * weight) : 0)
                .toArray();
        engine.change(rows -> rows.map(
                block -> block.withWeights(row -> block.weights()[row] * factors[(int) block.responses()[row]])));
        return remeasured(engine);
    }

    /**
     * Subtracts its mean from each feature that is in every row, if the mean is beyond so many deviations; and likewise from the
     * response of least squares, whose duality gap would otherwise drown in rounding. The engine's rows
     * change, and stay as sparse.
     */
    public TrainingRows centred(double deviations) {
        double[] means = IntStream.rangeClosed(0, moments.width())
                .mapToDouble(
                        j -> (j < moments.width() ? moments.counts()[j] == moments.rows() : family instanceof Gaussian)
                                        && moments.deviation(j) > 0
                                        && Math.abs(moments.means()[j]) > deviations * moments.deviation(j)
                                ? moments.means()[j]
                                : 0)
                .toArray();
        if (Arrays.stream(means).allMatch(mean -> mean == 0)) {
            return this;
        }
        engine.change(rows ->
                rows.map(block -> block.shifted(Dense.pick(means, rows.features()), means[means.length - 1])));
        return new TrainingRows(engine, family, moments.shifted(means), means);
    }

    /** The moments of the user's own features and response. */
    public Moments uncentredMoments() {
        return moments.shifted(Dense.combine(-1, shifts, 0, shifts));
    }

    /** The coefficients that give the same margins on the centred features as b does on the user's. */
    public double[] toCentred(double[] b) {
        return moveIntercept(b, 1);
    }

    public double[] fromCentred(double[] b) {
        return moveIntercept(b, -1);
    }

    private double[] moveIntercept(double[] b, double sign) {
        int outputs = family.outputs();
        double[] moved = b.clone();
        for (int j = 0; j < shifts.length - 1; j++) {
            if (shifts[j] != 0) {
                DesignMatrix.addScaled(sign * shifts[j], b, j * outputs, moved, b.length - outputs, outputs);
            }
        }
        moved[b.length - 1] -= shifts.length == 0 ? 0 : sign * shifts[shifts.length - 1];
        return moved;
    }

    /** The margins of the best model that has only an intercept, where there are no offsets. */
    public double[] nullMargins() {
        return family.intercepts(
                family.outputs() == 1
                        ? new double[] {moments.responseMean()}
                        : Arrays.stream(moments.classWeights())
                                .map(weight -> weight / moments.weight())
                                .toArray());
    }

    /** About the coefficients of that model, or all 0 if it may have no {@code intercept}. */
    public double[] nullModel(boolean intercept) {
        double[] b = new double[size()];
        double[] margins = nullMargins();
        for (int k = 0; k < margins.length && intercept; k++) {
            b[b.length - margins.length + k] = margins[k] - moments.offsetMean();
        }
        return b;
    }

    /** The mean curvature of an output under that model. */
    public double nullCurvature() {
        return Arrays.stream(underNullModel(family.classes() > 0 ? 0 : moments.responseMean()).curvatures)
                .average()
                .orElseThrow();
    }

    /** The size of a typical residual under that model. */
    public double nullResidual() {
        return family.classes() > 0
                ? Math.sqrt(nullCurvature())
                : Math.abs(underNullModel(moments.responseMean() + moments.responseDeviation()).residuals[0]);
    }

    private Batch underNullModel(double response) {
        Batch row = new Batch(1, family.outputs());
        row.size = 1;
        row.responses[0] = response;
        System.arraycopy(nullMargins(), 0, row.margins, 0, row.margins.length);
        family.evaluate(row);
        return row;
    }
}
