package io.schwarz.internal.solvers.models.regression.inference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.models.regression.Tables;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Standard errors, aliases and separated levels, against published fits and identities. */
class InferenceTest {
    private static final Structure LIKE_R = new Structure(List.of(), List.of(), Structure.Identification.REFERENCES);

    private record Fitted(Result<Fit> result, Fit fit, Goodness goodness, double[] errors) {
        static Fitted of(RowBlock table, int partitions, String arguments, Structure structure) {
            Regression regression = Tables.regression(table, partitions, arguments, structure);
            Result<Fit> result = regression.fit(new Driver(row -> {}, 0), point -> {});
            assertEquals(Status.CONVERGED, result.status());
            Goodness goodness = regression.goodness(result.solution(), false);
            return new Fitted(
                    result,
                    result.solution(),
                    goodness,
                    regression
                            .inference(result.solution(), goodness)
                            .map(Inference::errors)
                            .orElse(new double[0]));
        }
    }

    /** McCullagh and Nelder's clotting times of the first lot, as R's help on glm fits them. */
    @Test
    void gammaReproducesAPublishedFit() {
        double[] plasma = {5, 10, 15, 20, 30, 40, 60, 80, 100};
        double[] seconds = {118, 58, 42, 35, 27, 25, 21, 19, 18};
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < plasma.length; row++) {
            block.add(0, Math.log(plasma[row]));
            block.endRow(seconds[row], 1, 0);
        }
        Fitted fitted =
                Fitted.of(block.build(1), 2, "--family gamma --link inverse --standard-errors classical", LIKE_R);
        assertArrayEquals(new double[] {0.0153431, -0.0165544}, fitted.fit.coefficients(), 1e-7);
        assertArrayEquals(new double[] {0.0004150, 0.0009275}, fitted.errors, 1e-7);
        assertEquals(0.01673, fitted.goodness.deviance(), 1e-5);
        assertEquals(3.51283, fitted.goodness.nullDeviance(), 1e-5);
        assertEquals(0.002446, fitted.goodness.dispersion(), 1e-6);
        assertEquals(37.99, fitted.goodness.aic(), 1e-2);
    }

    /** Two crossed categories of 80 and 5 levels and a number. Each row is its own first cluster, and is in one of 30 others. */
    private static RowBlock crossed(double level, IntPredicate silent) {
        Random random = new Random(3);
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < 4000; row++) {
            double x = random.nextGaussian();
            block.add(85, level + x);
            block.addCode(row % 80);
            block.addCode(80 + row / 80 % 5);
            block.addTag(row);
            block.addTag(row % 30);
            block.endRow(
                    silent.test(row)
                            ? 0
                            : Math.floor(-2 * Math.log(random.nextDouble()) * Math.exp(0.3 * x + row % 80 / 80.0)),
                    1,
                    0);
        }
        return block.build(86);
    }

    private static Structure categories() {
        return new Structure(
                List.of(new Levels(0, 80, 0), new Levels(80, 5, 80)), List.of(), Structure.Identification.REFERENCES);
    }

    @Test
    void clustersOfOneRowGiveRobustErrorsOnAnyPartitions() {
        RowBlock table = crossed(1e4, row -> false);
        double[] robust = Fitted.of(table, 1, "--family poisson --standard-errors robust", categories()).errors;
        double[] clustered = Fitted.of(table, 3, "--family poisson --standard-errors clustered", categories()).errors;
        assertArrayEquals(robust, clustered, 1e-7);
        assertEquals(2, Arrays.stream(robust).filter(Double::isNaN).count());
        // The intercept of a feature that is 10,000 deviations from 0 is as uncertain as its slope, times that.
        assertEquals(1e4, robust[86] / robust[85], 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"classical", "robust", "two-way"})
    void eliminatingACategoryChangesNoError(String kind) {
        RowBlock table = crossed(300, row -> false);
        String arguments = "--family poisson --standard-errors " + kind;
        // If it is not told of the large category, the solver keeps it whole, and drops its last level as an alias.
        Structure small = new Structure(List.of(new Levels(80, 5, 80)), List.of(), Structure.Identification.REFERENCES);
        Structure whole = new Structure(
                List.of(new Levels(80, 5, 80), new Levels(0, 80, 79)), List.of(), Structure.Identification.REFERENCES);
        assertArrayEquals(
                Fitted.of(table, 1, arguments, small).errors, Fitted.of(table, 2, arguments, whole).errors, 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--reg-param 0", "--reg-param 1e-4", "--reg-param 1e-2 --free 80"})
    void eliminatingACategoryChangesNoMinimum(String penalty) {
        RowBlock table = crossed(0, row -> false);
        Result<Fit> eliminated =
                Fitted.of(table, 2, "--family negative-binomial --parameter 2 " + penalty, categories()).result;
        assertEquals(
                Tables.fit(table, 1, "--family negative-binomial --parameter 2 --memory 20 " + penalty)
                        .objective(),
                eliminated.objective(),
                1e-7);
        assertTrue(eliminated.iterations() < 8);
    }

    /** The mean of an exponential amount's floor varies as that of a geometric count, whose theta is 1. */
    @Test
    void thetaIsEstimated() {
        Fitted fitted = Fitted.of(crossed(0, row -> false), 2, "--family negative-binomial", categories());
        assertEquals(1, ((NegativeBinomial) fitted.fit.family()).theta(), 0.15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson", "tweedie", "binomial", "binomial --link probit", "binomial --link cloglog"})
    void separatedLevelsAreSetAsideAndTheRestIsFittedAsIfTheyWereNotThere(String family) {
        IntPredicate silent = row -> row % 80 == 0 || row % 80 == 7;
        RowBlock counts = crossed(0, silent);
        RowBlock table = family.startsWith("binomial")
                ? counts.withResponses(row -> Math.min(1, counts.responses()[row]))
                : counts;
        String arguments = "--reg-param 0 --standard-errors classical --family " + family;
        Fitted fitted = Fitted.of(table, 3, arguments, categories());
        Fitted rest = Fitted.of(
                table.select(IntStream.range(0, 4000).filter(silent.negate()).toArray()), 1, arguments, categories());
        assertEquals(
                List.of(0, 7),
                fitted.fit.unidentified().levels().stream()
                        .map(SeparatedLevels.Level::feature)
                        .toList());
        assertEquals(100, fitted.fit.unidentified().rows());
        assertFalse(fitted.fit.separated());
        assertArrayEquals(rest.errors, fitted.errors, 1e-7);
        Metrics all =
                Metrics.of(Tables.engine(table, 1), fitted.fit.family(), fitted.fit.coefficients(), new double[1]);
        assertEquals(rest.goodness.deviance(), 2 * all.loss(), 1e-5 * rest.goodness.deviance());
    }

    /** Once the rows of the first feature are gone, those that lack the second all have the label 1. */
    @Test
    void aLevelMaySeparateOnlyAfterAnotherAndByItsAbsence() {
        RowBlockBuilder block = new RowBlockBuilder();
        for (int[] row : new int[][] {{1, 0, 0}, {1, 1, 0}, {0, 0, 1}, {0, 0, 1}, {0, 1, 0}, {0, 1, 1}, {0, 1, 1}}) {
            block.add(0, row[0]);
            block.add(1, row[1]);
            block.endRow(row[2], 1, 0);
        }
        RowBlock table = block.build(2);
        Fit fit = Fitted.of(table, 2, "--family binomial --reg-param 0", LIKE_R).fit;
        assertEquals(
                List.of(
                        new SeparatedLevels.Level(0, false, false, 2, 0),
                        new SeparatedLevels.Level(1, true, true, 2, 1)),
                fit.unidentified().levels());
        assertEquals(
                Math.log(27.0 / 4),
                Metrics.of(Tables.engine(table, 1), fit.family(), fit.coefficients(), new double[1])
                        .loss(),
                1e-9);
    }

    @Test
    void aLevelThatLacksOneOfSeveralClassesReachesTheInfimum() {
        RowBlockBuilder block = new RowBlockBuilder();
        for (int[] row : new int[][] {{1, 0}, {1, 1}, {1, 1}, {0, 0}, {0, 1}, {0, 2}}) {
            block.add(0, row[0]);
            block.endRow(row[1], 1, 0);
        }
        Result<Fit> fit = Tables.fit(block.build(1), 2, "--reg-param 0");
        assertFalse(fit.solution().separated());
        assertArrayEquals(new int[] {2}, fit.solution().unidentified().emptyCells());
        assertEquals((Math.log(27.0 / 4) + Math.log(27)) / 6, fit.objective(), 1e-9);
    }

    @Test
    void aCategoryThatIsNestedInAVeryWideOneIsAliased() {
        Random random = new Random(5);
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < 13_500; row++) {
            block.add(4503, random.nextGaussian());
            block.addCode(row % 4500);
            block.addCode(4500 + row % 3);
            block.endRow(random.nextGaussian(), 1, 0);
        }
        Structure nested = new Structure(
                List.of(new Levels(0, 4500, 0), new Levels(4500, 3, 4500)),
                List.of(),
                Structure.Identification.REFERENCES);
        Fitted fitted = Fitted.of(block.build(4504), 2, "--family gaussian", nested);
        assertEquals(
                List.of(4501, 4502),
                fitted.fit.unidentified().aliases().stream().map(Alias::feature).toList());
        assertEquals(4501, fitted.goodness.rank());
    }

    @Test
    void theFactorDropsDependentRowsAndInvertsTheRest() {
        Random random = new Random(4);
        double[][] x = IntStream.range(0, 150)
                .mapToObj(j -> random.doubles(200, -1, 1).toArray())
                .toArray(double[][]::new);
        x[100] = Dense.combine(2, x[3], -1, x[70]);
        DroppingCholesky factor = new DroppingCholesky(150, (a, b) -> Dense.dot(x[a], x[b], 200), 1e-11);
        assertEquals("{100}", factor.dropped().toString());
        assertArrayEquals(new int[] {3, 70}, factor.sources(100));
        double[] inverse = factor.inverse();
        for (int a : new int[] {0, 63, 64, 149}) {
            for (int b : new int[] {0, 64, 101, 149}) {
                assertEquals(
                        a == b ? 1 : 0,
                        IntStream.range(0, 150)
                                .mapToDouble(k -> inverse[a * 150 + k] * Dense.dot(x[k], x[b], 200))
                                .sum(),
                        1e-10);
            }
        }
    }
}
