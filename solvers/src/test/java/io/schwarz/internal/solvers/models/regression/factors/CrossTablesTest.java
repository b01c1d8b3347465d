package io.schwarz.internal.solvers.models.regression.factors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Tables;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Categories that are too many for a dense Hessian, given as plain one-hot vectors. */
class CrossTablesTest {
    private static final int ROWS = 24_000;
    private static final int[] LEVELS = {3000, 1500, 300, 7};

    /** The third category is a grouping of the second. On a ring, each level of the first meets eight neighbours of the second. */
    private static RowBlock table(String family, boolean ring) {
        Random random = new Random(ring ? 1 : 2);
        int width = Arrays.stream(LEVELS).sum() + 1;
        double[] effects = random.doubles(width, -0.4, 0.4).toArray();
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < ROWS; row++) {
            int second = ring ? row % LEVELS[1] : random.nextInt(LEVELS[1]);
            int[] codes = {row / 8, second, second / 5, random.nextInt(LEVELS[3])};
            double x = random.nextGaussian();
            double margin = 0.3 * x;
            block.add(width - 1, x);
            for (int c = 0, first = 0; c < codes.length; first += LEVELS[c++]) {
                block.add(first + codes[c], 1);
                margin += effects[first + codes[c]];
            }
            double count = Math.floor(-2 * Math.log(random.nextDouble()) * Math.exp(margin));
            block.endRow(
                    switch (family) {
                        case "binomial" -> count > 1 ? 1 : 0;
                        case "multinomial" -> Math.min(2, count);
                        default -> count + 0.5;
                    },
                    1,
                    0);
        }
        return block.build(width);
    }

    @Test
    void theGroupsAreFoundFromTheRows() {
        RowBlock table = table("gaussian", false);
        assertEquals(
                List.of(
                        new Levels(0, 3000, 0),
                        new Levels(3000, 1500, 3000),
                        new Levels(4500, 300, 4500),
                        new Levels(4800, 7, 4800)),
                OneHotGroups.of(TrainingRows.of(Tables.engine(table, 3), new Gaussian(), table.width())));
    }

    /** L-BFGS uses no cross-table, and so is the reference. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "binomial, 1e-4, true",
        "binomial, 1e-4, false",
        "multinomial, 1e-3, false",
        "gaussian, 0, true",
        "poisson, 0, false",
        "gamma, 0, true"
    })
    void crossedAndNestedCategoriesTakeFewPasses(String family, String penalty, boolean ring) {
        RowBlock table = table(family, ring);
        String options = "--family " + family + " --reg-param " + penalty;
        Result<Fit> fit = Tables.fit(table, 3, options);
        Result<Fit> slow = Tables.fit(table, 1, options + " --memory 20 --form primal --max-iterations 60");

        assertEquals(Status.CONVERGED, fit.status());
        assertEquals("cross-tables", fit.solution().solver());
        assertTrue(fit.solution().passes() <= 30, fit.solution().passes() + " passes");
        assertTrue(fit.objective() <= slow.objective() * (1 + 1e-8));
        assertEquals(slow.objective(), fit.objective(), 0.01 * fit.objective());
    }
}
