package io.schwarz.internal.solvers.models.regression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegressionTest {
    private static final RowBlock DENSE = Tables.random(400, 8, 4, 1);
    private static final RowBlock BINARY = Tables.random(300, 12, 2, 0.2);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "--intercept none",
                "--intercept penalised",
                "--no-standardize true",
                "--elastic-net 0.5",
                "--elastic-net 0.5 --intercept penalised",
                "--bound 0.2",
                "--bound 0.2 --intercept none"
            })
    void bothFormsCloseTheGapOnOneMinimumWhateverThePartitions(String options) {
        for (RowBlock table : List.of(DENSE, BINARY)) {
            String problem = (table == BINARY ? "--outputs 1 " : "") + "--reg-param 0.05 " + options;
            double minimum = converged(Tables.fit(table, 1, problem + " --form primal --tolerance 1e-12"))
                    .objective();
            for (String way : List.of("--form primal", "--form dual --subdomains 1", "--form dual --subdomains 3")) {
                Result<double[]> result = converged(Tables.fit(table, 5, problem + " " + way));
                assertEquals(minimum, result.objective(), 1e-8 * minimum, way);
                assertTrue(result.history().stream().noneMatch(row -> row.lowerBound() > minimum), way);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--reg-param 0.01 --elastic-net 1",
                "--reg-param 1e-4 --elastic-net 1",
                "--reg-param 1e-7",
                "--reg-param 9 --elastic-net 1"
            })
    void theBoundHoldsAtEveryStopWithLittleOrNoL2(String options) {
        double minimum =
                converged(Tables.fit(DENSE, 2, options + " --tolerance 1e-10")).objective();
        for (int iterations = 0; iterations < 25; iterations += 3) {
            assertTrue(Tables.fit(DENSE, 2, options + " --max-iterations " + iterations)
                            .lowerBound()
                    <= minimum);
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyMethodReachesTheMinimumInEachFormThatAllowsIt(MethodName method) {
        String problem = "--reg-param 0.1 --elastic-net 0.1 --tolerance 1e-6 --subdomains 2";
        double minimum = Tables.fit(DENSE, 2, problem).objective();
        for (String form : List.of("primal", "dual")) {
            String arguments = problem + " --method " + method + " --form " + form + " --simulate-delays "
                    + (method == MethodName.ASYNCHRONOUS);
            if (method == (form.equals("dual") ? MethodName.CONJUGATE : MethodName.PEACEMAN_RACHFORD)) {
                assertThrows(InputException.class, () -> Tables.fit(DENSE, 2, arguments));
            } else {
                assertEquals(minimum, converged(Tables.fit(DENSE, 2, arguments)).objective(), 1e-6 * minimum, form);
            }
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {"--subdomains 2", "--subdomains 16", "--elastic-net 1 --reg-param 1e-3", "--reg-param 1e-7"})
    void autoFinishesOnWideSparseData(String options) {
        Result<Fit> fit = Tables.fit(Tables.random(3000, 2500, 4, 0.004), 2, "--no-standardize true " + options);
        assertTrue(converged(fit).iterations() < 1000, fit.iterations() + " iterations");
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "3000, 20, 3, 1, newton, 12, --reg-param 1e-9",
        "60, 700, 2, 1, proximal-newton, 40, --outputs 1 --elastic-net 1 --reg-param 1e-2",
        "2000, 40, 50, 1, shared-block, 90, --reg-param 1e-3",
        "4000, 400, 8, 1, sampled-blocks, 90, --reg-param 1e-2",
        "6000, 5000, 2, 0.002, frequent-features, 120, --outputs 1"
    })
    void autoChoosesByTheShapeAndItsPassesDoNotGrowWithThePartitions(
            int rows, int width, int classes, double density, String solver, int most, String options) {
        RowBlock table = Tables.random(rows, width, classes, density);
        for (int partitions : new int[] {1, 12}) {
            Result<Fit> fit = Tables.fit(table, partitions, options + " --tolerance 1e-6 --subdomains " + partitions);
            assertEquals(
                    List.of(Status.CONVERGED, solver),
                    List.of(fit.status(), fit.solution().solver()));
            assertTrue(fit.solution().passes() <= most, fit.solution().passes() + " passes");
        }
    }

    @ParameterizedTest
    @CsvSource({"1, dual", "4, frequent-features"})
    void autoTakesTheDualFormInOnePartitionOnly(int partitions, String solver) {
        RowBlock table = Tables.random(3000, 2500, 4, 0.004);
        String options = "--no-standardize true --reg-param 0.03 --tolerance 1e-6 --subdomains " + partitions;
        assertEquals(solver, Tables.fit(table, 2, options).solution().solver());
    }

    @Test
    void aHugeMeanAndAConstantColumnChangeNothing() {
        RowBlockBuilder moved = new RowBlockBuilder();
        for (int row = 0; row < DENSE.rows(); row++) {
            for (int j = 0; j < DENSE.width(); j++) {
                moved.add(j, DENSE.values()[row * DENSE.width() + j] + (j == 0 ? 1e7 : 0));
            }
            moved.add(DENSE.width(), 0.1);
            moved.endRow(DENSE.responses()[row], DENSE.weights()[row], 0);
        }
        Result<double[]> plain = converged(Tables.fit(DENSE, 1, "--tolerance 1e-12"));
        Result<double[]> result = converged(Tables.fit(moved.build(DENSE.width() + 1), 3, "--tolerance 1e-12"));
        assertEquals(plain.objective(), result.objective(), 1e-9);
        assertArrayEquals(
                Arrays.copyOf(Arrays.copyOf(plain.solution(), 32), 36), Arrays.copyOf(result.solution(), 36), 1e-5);
    }

    /** Classes 0 and 1 overlap unless the first gap is wide; class 2 lies beyond the second gap. */
    @ParameterizedTest
    @CsvSource({"9, 9, true", "0.3, 9, true", "0.3, 0.3, false", "0.9, 0.9, false"})
    void withoutAPenaltySeparationIsFoundAlsoWhenPartial(double firstGap, double secondGap, boolean separable) {
        Random random = new Random(2);
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < 300; row++) {
            block.add(0, random.nextDouble() + (row % 3 > 0 ? firstGap : 0) + (row % 3 > 1 ? secondGap : 0));
            block.add(1, random.nextGaussian());
            block.endRow(row % 3, 1, 0);
        }
        assertEquals(
                separable,
                Tables.fit(block.build(2), 2, "--reg-param 0 --tolerance 1e-6")
                        .solution()
                        .separated());
    }

    private static Result<double[]> converged(Result<Fit> fit) {
        assertEquals(
                Status.CONVERGED,
                fit.status(),
                fit.error() + " after " + fit.iterations() + " with "
                        + fit.choices().byName());
        return fit.with(fit.solution().coefficients());
    }

    @Test
    void theMeansOfTheFeaturesDoNotSlowTheDualForm() {
        double[] shifts = new double[DENSE.width()];
        Arrays.fill(shifts, -30);
        RowBlock moved = DENSE.shifted(shifts, 0);
        String arguments = "--reg-param 0.01 --form dual --subdomains 2";
        assertTrue(converged(Tables.fit(moved, 2, arguments)).iterations()
                < 1.5 * converged(Tables.fit(DENSE, 2, arguments)).iterations());
    }

    /** The bound stops the coefficients only after the loss has lost nearly all its digits. */
    @ParameterizedTest
    @ValueSource(doubles = {5, 30, 45, 60})
    void aBoundedFitHasAMinimumEvenIfItsRowsAreSeparated(double bound) {
        Random random = new Random(4);
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < 200; row++) {
            block.add(0, row < 40 ? 1 : 0);
            block.add(1, random.nextGaussian());
            block.endRow(row < 40 || random.nextBoolean() ? 1 : 0, 1, 0);
        }
        RowBlock table = block.build(2);
        String problem = "--outputs 1 --reg-param 0 --tolerance 1e-6";
        assertEquals(40, Tables.fit(table, 2, problem).solution().unidentified().rows());
        Fit bounded = Tables.fit(table, 2, problem + " --bound " + bound).solution();
        assertFalse(bounded.separated());
        assertEquals(0, bounded.unidentified().rows());
    }

    /** A heap of 2 GB would have room for eight steps of the second model, and a smaller one for fewer. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"1000, 40", "3000000, 6"})
    void theMemoryOfLbfgsFollowsTheWidthAlone(int width, int steps) {
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < 20; row++) {
            block.add(row / 2, 1);
            block.endRow(row % 3 % 2, 1, 0);
        }
        Result<Fit> fit = Tables.fit(block.build(width), 1, "--outputs 1 --max-iterations 0");
        assertEquals(steps, fit.choices().byName().get("memory"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--family binomial",
                "--family multinomial",
                "--family poisson --memory 9",
                "--family gaussian --form dual"
            })
    void categoriesAsCodesGiveTheFitOfTheirIndicators(String options) {
        Random random = new Random(6);
        RowBlockBuilder coded = new RowBlockBuilder();
        for (int row = 0; row < 2000; row++) {
            int level = random.nextInt(41);
            coded.addCode(level == 40 ? RowBlock.NO_LEVEL : level);
            coded.add(40, random.nextGaussian());
            coded.addCode(41 + random.nextInt(30));
            coded.endRow(random.nextInt(80) < level ? 1 : 0, 1 + row % 2, 0);
        }
        RowBlock table = coded.build(71);
        assertEquals(2, table.categories());
        String arguments = options + " --reg-param 0.01 --subdomains 3 --tolerance 1e-12";
        assertArrayEquals(
                converged(Tables.fit(RowBlock.joined(List.of(table), 71), 2, arguments))
                        .solution(),
                converged(Tables.fit(table, 2, arguments)).solution(),
                1e-5);
    }
}
