package io.schwarz.internal.solvers.models.regression.family;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Tables;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds every pair of a family and a link to the identities that the solvers rely on, and closes the gap of each convex one. */
class LinkTest {
    private static final RowBlock FEATURES = Tables.random(300, 6, 3, 1);

    /** A family, its link, and its parameter or 0. A binomial family has shares of trials here. */
    static Stream<Arguments> pairs() {
        return Stream.concat(
                Stream.of(
                                FamilyName.BINOMIAL,
                                FamilyName.GAUSSIAN,
                                FamilyName.POISSON,
                                FamilyName.GAMMA,
                                FamilyName.TWEEDIE,
                                FamilyName.NEGATIVE_BINOMIAL)
                        .flatMap(name -> name.links().stream()
                                .map(link -> Arguments.of(name, link.name(), name == FamilyName.TWEEDIE ? 1.3 : 2.5))),
                Stream.of(
                        Arguments.of(FamilyName.TWEEDIE, "-0.5", 1.5),
                        Arguments.of(FamilyName.TWEEDIE, "0.25", 1.6),
                        Arguments.of(FamilyName.TWEEDIE, "log", 3.0)));
    }

    private static double[] responses(FamilyName name, Family family) {
        return Arrays.stream(Tables.under(FamilyName.POISSON, FEATURES).responses())
                .map(count -> name == FamilyName.BINOMIAL
                        ? Math.min(4, count) / 4
                        : family.requirement(count) == null ? count : 0.5)
                .toArray();
    }

    private static Batch at(Family family, double response, double margin) {
        Batch row = new Batch(1, 1);
        row.size = 1;
        row.responses[0] = response;
        row.margins[0] = margin;
        family.evaluate(row);
        return row;
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void itsDerivativesInformationAndConjugateAreThoseOfItsLoss(FamilyName name, String link, double parameter) {
        Family family = name.family(0, link, parameter);
        Random random = new Random(1);
        for (double y : responses(name, family)) {
            double m = family.link().hasUnit() ? random.nextDouble(0.3, 3) : random.nextDouble(-6, 3);
            Batch here = at(family, y, m);
            Batch up = at(family, y, m + 1e-5);
            Batch down = at(family, y, m - 1e-5);
            double tolerance = 1e-6 * (1 + here.losses[0]);
            assertEquals((down.losses[0] - up.losses[0]) / 2e-5, here.residuals[0], tolerance);
            assertTrue(here.residuals[0] >= family.leastResidual(y) - 1e-12
                    && here.residuals[0] <= family.mostResidual(y) + 1e-12);
            // The information is the curvature at a response that equals its mean.
            double mean = family.link().mean(m);
            double expected =
                    (at(family, mean, m - 1e-5).residuals[0] - at(family, mean, m + 1e-5).residuals[0]) / 2e-5;
            Batch informed = at(family, y, m);
            family.information(informed);
            assertEquals(expected, informed.curvatures[0], 1e-5 * (1 + expected));
            if (family.isConvex()) {
                assertEquals((down.residuals[0] - up.residuals[0]) / 2e-5, here.curvatures[0], 10 * tolerance);
                double fenchel = here.losses[0] + here.residuals[0] * m;
                here.margins[0] = 1;
                family.conjugate(here);
                assertEquals(fenchel, here.losses[0], 1e-3 * tolerance);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void aLossThatOverflowsIsInfiniteAndNeverNotANumber(FamilyName name, String link, double parameter) {
        Family family = name.family(0, link, parameter);
        for (double y : Arrays.stream(responses(name, family)).distinct().toArray()) {
            for (double m : new double[] {-1e4, -800, -40, 0, 40, 800, 1e4}) {
                assertTrue(at(family, y, m).losses[0] >= 0, y + " at " + m);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void aPenalisedFitStopsOnAProvenGapIfItIsConvex(FamilyName name, String link, double parameter) {
        Family family = name.family(0, link, parameter);
        double shift =
                family.link().hasUnit() && name != FamilyName.BINOMIAL ? 1 : 0; // keeps the means off the link's edge
        double[] y = Arrays.stream(responses(name, family))
                .map(value -> value + shift)
                .toArray();
        RowBlock table = Tables.with(
                FEATURES, y, new Random(2).doubles(y.length, -0.05, 0.05).toArray());
        for (String penalty : List.of("", "--elastic-net 1", "--elastic-net 0.5 --free 2")) {
            String problem = "--trials true --family " + name + " --link " + link + " --parameter " + parameter
                    + " --reg-param 0.05 " + penalty;
            double minimum =
                    Tables.fit(table, 1, problem + " --tolerance 1e-11").objective();
            for (String way : shift == 0 && family.isConvex()
                    ? List.of("", "--memory 5", "--form dual --subdomains 2")
                    : List.of("", "--memory 5")) {
                Result<Fit> fit = Tables.fit(table, 3, problem + " --max-iterations 500 " + way);
                assertEquals(Status.CONVERGED, fit.status(), penalty + way);
                assertEquals(minimum, fit.objective(), 1e-7 * minimum, penalty + way);
                assertEquals(family.isConvex(), fit.lowerBound() > 0, penalty + way);
                assertTrue(
                        fit.history().stream().noneMatch(row -> row.lowerBound() > minimum * (1 + 1e-13)),
                        penalty + way);
            }
        }
    }

    @Test
    void theNormalTailAgreesWithAnotherLibrary() {
        for (double x = -30; x < 8; x += 0.0625) {
            assertEquals(1, Normal.below(x) / (Erf.erfc(-x / Math.sqrt(2)) / 2), 1e-11, "at " + x);
        }
    }

    /** An unpenalised feature is the limit of a penalised one in ever smaller units. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "multinomial",
                "multinomial --intercept none",
                "multinomial --bound 0.3",
                "poisson --bound 0.05",
                "gaussian --intercept penalised"
            })
    void unpenalisedFeaturesKeepTheGapProven(String family) {
        String problem = "--no-standardize true --reg-param 0.1 --family " + family;
        Result<Fit> fit = Tables.fit(FEATURES, 2, problem + " --free 2");
        assertEquals(Status.CONVERGED, fit.status());
        double minimum =
                Tables.fit(FEATURES, 2, problem + " --free 2 --tolerance 1e-12").objective();
        assertTrue(fit.lowerBound() <= minimum && fit.lowerBound() >= (1 - 2e-8) * minimum);
        if (!family.contains("bound")) {
            double[] values = FEATURES.values().clone();
            Arrays.setAll(values, e -> values[e] * (e % FEATURES.width() < 2 ? 1e5 : 1));
            RowBlock large = new RowBlock(
                    FEATURES.width(),
                    FEATURES.start(),
                    FEATURES.columns(),
                    values,
                    FEATURES.codes(),
                    FEATURES.responses(),
                    FEATURES.weights(),
                    new double[0],
                    new long[0]);
            assertEquals(minimum, Tables.fit(large, 2, problem).objective(), 1e-7 * minimum);
        }
    }
}
