package io.schwarz.internal.solvers.models.regression.family;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Tables;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds every family in {@link FamilyName} to the identities that the solvers rely on, and fits it in both forms. */
class FamilyTest {
    private static final RowBlock FEATURES = Tables.random(300, 6, 3, 1);

    private static Batch evaluated(Family family, double response, double[] margins) {
        Batch row = new Batch(1, family.outputs());
        row.size = 1;
        row.responses[0] = response;
        System.arraycopy(margins, 0, row.margins, 0, margins.length);
        family.evaluate(row);
        return row;
    }

    @ParameterizedTest
    @EnumSource
    void itsDerivativesAndConjugateAreThoseOfItsLoss(FamilyName name) {
        Family family = name.family(3);
        Random random = new Random(1);
        double step = 1e-5;
        for (double response : Tables.under(name, FEATURES).responses()) {
            double[] margins = random.doubles(family.outputs(), -3, 3).toArray();
            Batch here = evaluated(family, response, margins);
            double tolerance = 1e-7 * (1 + here.losses[0]);
            for (int k = 0; k < margins.length; k++) {
                double[] above = margins.clone();
                double[] below = margins.clone();
                above[k] += step;
                below[k] -= step;
                Batch up = evaluated(family, response, above);
                Batch down = evaluated(family, response, below);
                assertEquals((down.losses[0] - up.losses[0]) / (2 * step), here.residuals[k], tolerance, "residual");
                assertEquals(
                        (down.residuals[k] - up.residuals[k]) / (2 * step), here.curvatures[k], tolerance, "curvature");
            }
            double loss = here.losses[0];
            assertTrue(loss >= 0, "a loss is half of a deviance");
            family.conjugate(here);
            assertEquals(
                    loss + Dense.dot(here.residuals, margins, margins.length), here.losses[0], tolerance, "conjugate");
        }
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"AUTO", "MULTINOMIAL"})
    void itsResidualsFillTheirRangeAndAPerfectFitHasNoLoss(FamilyName name) {
        Family family = name.family(2);
        for (double response : Tables.under(name, FEATURES).responses()) {
            assertEquals(
                    0, evaluated(family, response, new double[] {family.link().margin(response)}).losses[0], 1e-12);
            for (double margin : new double[] {-200, 200}) {
                double end = margin > 0 ? family.leastResidual(response) : family.mostResidual(response);
                Batch far = evaluated(family, response, new double[] {margin});
                assertTrue(
                        Double.isInfinite(end)
                                ? far.residuals[0] * Math.signum(end) > 100
                                : Math.abs(far.residuals[0] - end) < 1e-9,
                        "range");
                far.residuals[0] = Double.isInfinite(end) ? 0 : end;
                family.conjugate(far);
                assertFalse(Double.isNaN(far.losses[0]), "conjugate at the end of the range");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyWayOfFittingItWithOffsetsClosesTheGapOnOneMinimum(FamilyName name) {
        RowBlock table = Tables.under(name, FEATURES);
        for (String penalty : List.of("", "--elastic-net 0.5", "--intercept none", "--bound 0.1")) {
            String problem = "--family " + name + " --reg-param 0.2 " + penalty;
            double minimum =
                    Tables.fit(table, 1, problem + " --tolerance 1e-12").objective();
            for (String way : List.of(
                    "",
                    "--memory 5",
                    "--method unified",
                    "--form dual --subdomains 2",
                    "--form dual --method backtracking")) {
                Result<Fit> fit = Tables.fit(table, 3, problem + " " + way);
                assertEquals(Status.CONVERGED, fit.status(), penalty + way);
                assertEquals(minimum, fit.objective(), 1e-8 * minimum, penalty + way);
                assertTrue(fit.history().stream().noneMatch(row -> row.lowerBound() > minimum), penalty + way);
            }
        }
    }

    /** Dobson's randomised trial, the first example of R's glm, whose residual deviance is 5.1291. */
    @Test
    void poissonReproducesAPublishedFit() {
        int[] counts = {18, 17, 15, 20, 10, 20, 25, 13, 12};
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < counts.length; row++) {
            block.addCode(row % 3 - 1);
            block.addCode(row < 3 ? RowBlock.NO_LEVEL : 1 + row / 3);
            block.endRow(counts[row], 1, 0);
        }
        Result<Fit> fit = Tables.fit(block.build(4), 2, "--family poisson");
        assertArrayEquals(
                new double[] {-0.4543, -0.2930, 0, 0, 3.0445}, fit.solution().coefficients(), 5e-5);
        assertEquals(5.1291, 2 * counts.length * fit.objective(), 5e-5);
    }

    @ParameterizedTest
    @CsvSource({"1e-9, 0, 1", "1, 0, 1", "1e9, 0, 1", "1, 1e8, 1", "1, 0, 0", "1e6, 5, 0"})
    void gaussianIsLeastSquaresInAnyUnits(double unit, double level, double noise) {
        RowBlock table = FEATURES.withWeights(row -> 1);
        Random random = new Random(2);
        double[][] x = new double[table.rows()][];
        double[] y = new double[table.rows()];
        for (int row = 0; row < x.length; row++) {
            x[row] = Arrays.copyOfRange(table.values(), row * table.width(), (row + 1) * table.width());
            y[row] = level + unit * (x[row][0] - 2 * x[row][3] + noise * random.nextGaussian());
        }
        OLSMultipleLinearRegression qr = new OLSMultipleLinearRegression();
        qr.newSampleData(y, x);
        double[] expected = qr.estimateRegressionParameters();
        Result<Fit> fit = Tables.fit(Tables.with(table, y, new double[0]), 3, "--family gaussian --tolerance 1e-6");
        assertEquals(Status.CONVERGED, fit.status());
        for (int j = 0; j < expected.length; j++) {
            assertEquals(expected[(j + 1) % expected.length], fit.solution().coefficients()[j], 1e-6 * unit);
        }
    }

    /** A free intercept takes up the level, so the minimum is that of the same responses without it. */
    @ParameterizedTest
    @ValueSource(doubles = {1e4, 1e9, 1.7e12})
    void theBoundHoldsOnAResponseWithAHugeLevel(double level) {
        double[] y = new Random(3)
                .ints(FEATURES.rows(), 0, 40)
                .mapToDouble(k -> k / 8.0)
                .toArray();
        String problem = "--family gaussian --reg-param 0.01 --tolerance 1e-9";
        double minimum =
                Tables.fit(Tables.with(FEATURES, y, new double[0]), 2, problem).objective();
        Result<Fit> fit = Tables.fit(
                Tables.with(FEATURES, Arrays.stream(y).map(v -> v + level).toArray(), new double[0]), 2, problem);
        assertEquals(minimum, fit.objective(), 1e-9 * minimum);
        assertEquals(minimum, fit.lowerBound(), 2e-9 * minimum);
    }

    @ParameterizedTest
    @CsvSource({"0, true", "3, false"})
    void aSaturatedTableOfCountsHasAMinimumUnlessACellIsEmpty(int first, boolean separated) {
        RowBlockBuilder block = new RowBlockBuilder();
        for (int count : new int[] {first, 5, 12, 7}) {
            block.addCode(block.rows() - 1);
            block.endRow(count, 1, 0);
        }
        assertEquals(
                separated,
                Tables.fit(block.build(3), 1, "--family poisson --tolerance 1e-6")
                        .solution()
                        .separated());
    }

    @ParameterizedTest
    @CsvSource({"poisson, 99999, 1", "gaussian, 1, 1e-5"})
    void foldsCopeWithAnOutlierAndFollowATinyNoise(String family, double firstValue, double noise) {
        Random random = new Random(4);
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < 300; row++) {
            double x = random.nextDouble();
            block.add(0, row == 0 ? firstValue : x);
            block.endRow(3 * (row == 0 ? 1 : x) + noise * random.nextDouble(), 1, 0);
        }
        Result<Fit> fit = Tables.fit(block.build(1), 1, "--cv 5 --family " + family);
        assertEquals(Status.CONVERGED, fit.status());
        assertEquals(firstValue > 1, fit.solution().warnings().toString().contains("outlier"));
        assertTrue(noise == 1 || fit.solution().validation().metrics().meanLoss() < noise * noise);
    }
}
