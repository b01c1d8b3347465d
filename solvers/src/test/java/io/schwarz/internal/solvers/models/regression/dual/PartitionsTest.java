package io.schwarz.internal.solvers.models.regression.dual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Tables;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The dual form over many partitions. Its minimum is held against the primal form's. */
class PartitionsTest {
    private static final RowBlock DENSE = Tables.random(3000, 12, 4, 1);
    private static final RowBlock SPARSE = Tables.random(2000, 1200, 3, 0.01);

    private static List<Double> history(Result<Fit> fit) {
        return fit.history().stream().map(Iteration::objective).toList();
    }

    /** The rows are sorted by class, and have weights. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "true, 60, --subdomains 1",
        "true, 60, --subdomains 4",
        "true, 60, --subdomains 64",
        "true, 70, --subdomains 8 --reg-param 1e-7",
        "true, 60, --subdomains 8 --reg-param 1e-2 --elastic-net 0.5",
        "true, 120, --subdomains 8 --reg-param 1e-2 --elastic-net 1",
        "true, 70, --subdomains 8 --bound 0.3",
        "true, 70, --subdomains 8 --intercept none --no-standardize true",
        "true, 60, --subdomains 8 --family poisson --reg-param 1e-4",
        "true, 60, --subdomains 8 --family gaussian --reg-param 1e-4",
        "false, 60, --subdomains 4 --reg-param 1e-3 --no-standardize true",
        "false, 150, --subdomains 64 --reg-param 1e-3 --no-standardize true --elastic-net 0.5"
    })
    void peacemanRachfordProvesItsGapInFewIterationsWithoutThePrimalForm(boolean dense, int most, String options) {
        RowBlock table = dense ? DENSE : SPARSE;
        Result<Fit> fit =
                Tables.fit(table, 2, options + " --method peaceman-rachford --tolerance 1e-6 --max-iterations " + most);
        assertEquals(
                List.of(Status.CONVERGED, "dual"),
                List.of(fit.status(), fit.solution().solver()),
                "" + fit.error());
        double minimum = Tables.fit(table, 2, options + " --form primal --tolerance 1e-10")
                .objective();
        assertEquals(minimum, fit.objective(), 1e-6 * minimum);
        assertTrue(fit.lowerBound() <= minimum);
        assertTrue(fit.solution().passes() <= 2 * fit.iterations() + 8, "a sweep and a check for each iteration");
    }

    @Test
    void aColumnInHugeUnitsDoesNotSlowTheOthers() {
        double[] values = SPARSE.values().clone();
        Arrays.setAll(values, e -> values[e] * (SPARSE.columns()[e] == 0 ? 1e9 : 1));
        RowBlock scaled = new RowBlock(
                SPARSE.width(),
                SPARSE.start(),
                SPARSE.columns(),
                values,
                SPARSE.codes(),
                SPARSE.responses(),
                SPARSE.weights(),
                SPARSE.offsets(),
                new long[0]);
        String options = "--form dual --subdomains 2 --reg-param 0.1 --tolerance 1e-6 --max-iterations 100";
        Result<Fit> fit = Tables.fit(scaled, 2, options);
        assertEquals(Status.CONVERGED, fit.status());
        assertEquals(Tables.fit(SPARSE, 2, options).iterations(), fit.iterations(), 2);
    }

    @Test
    void classesThatRepeatWithThePeriodOfThePartitionsAreDealtFairly() {
        RowBlockBuilder block = new RowBlockBuilder();
        IntStream.range(0, 4000).forEach(row -> block.endRow(row % 4, 1, 0));
        for (List<RowBlock> dealt :
                RowPartition.of(List.of(block.build(1)), 1).deal(4, 0).values()) {
            assertEquals(1000, dealt.get(0).rows());
            assertEquals(1.5, Arrays.stream(dealt.get(0).responses()).average().orElseThrow(), 0.15);
        }
    }

    /** All partitions at once, the randomized method on the dual is still Peaceman-Rachford's. */
    @Test
    void theRandomizedMethodHasTheSameProximalTerm() {
        String options = "--subdomains 4 --tolerance 1e-5 --method ";
        assertArrayEquals(
                Tables.fit(DENSE, 2, options + "peaceman-rachford").solution().coefficients(),
                Tables.fit(DENSE, 2, options + "randomized").solution().coefficients(),
                1e-6);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "--form primal",
                "--reg-param 0",
                "--family poisson --reg-param 0.1",
                "--subdomains 3 --batch 1"
            })
    void theRandomizedMethodDrawsByDefault(String options) {
        String run = options + " --max-iterations 3 --method ";
        List<Double> first = history(Tables.fit(DENSE, 1, run + "randomized --seed 1"));
        assertEquals(first, history(Tables.fit(DENSE, 1, run + "randomized --seed 1")));
        assertNotEquals(first, history(Tables.fit(DENSE, 1, run + "randomized --seed 2")));
        assertNotEquals(first, history(Tables.fit(DENSE, 1, run + "plain")));
    }
}
