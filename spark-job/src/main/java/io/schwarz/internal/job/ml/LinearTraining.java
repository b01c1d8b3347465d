package io.schwarz.internal.job.ml;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.models.regression.Specification;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.FamilyName;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.family.Link;
import io.schwarz.internal.solvers.models.regression.family.Poisson;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.shared.HasFitIntercept;
import org.apache.spark.ml.param.shared.HasMaxIter;
import org.apache.spark.ml.param.shared.HasRegParam;
import org.apache.spark.ml.param.shared.HasTol;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionTrainingSummary;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import scala.Option;

/** Fits a Dataset under the Params of MLlib's linear or generalised linear regression, and returns MLlib's model. */
public final class LinearTraining {
    /** Up to so many features MLlib solves the normal equations. Its answer is then exact, and has standard errors. */
    private static final int NORMAL = 4096;

    /** Rounding hides a smaller relative error in the objective. */
    private static final double TIGHTEST = 1e-12;

    /** MLlib's default counts whole solves of the normal equations. Our steps on wide data are far cheaper, and more. */
    private static final int MOST_ITERATIONS = 1000;

    /** Aliased features are left out, and a fit without a penalty is made very exact. */
    private static final Structure IDENTIFIED =
            new Structure(List.of(), List.of(), Structure.Identification.REFERENCES);

    /**
     * The objective, beside the Params that both Estimators have.
     *
     * @param normal whether MLlib would solve the normal equations, in which deviations lack Bessel's correction
     */
    private record Objective(Family family, double elasticNet, boolean standardize, boolean normal) {}

    /** @param unit what MLlib's least squares divides the label by */
    private record Solved(Outcome outcome, double[] variances, double unit) {}

    private LinearTraining() {}

    public static Trained<LinearRegressionModel> of(LinearRegression params, Training.Tuning tuning, Dataset<?> data) {
        if (!params.getLoss().equals("squaredError")) {
            throw new InputException("Schwarz fits only the loss squaredError. For the loss " + params.getLoss()
                    + ", use MLlib's own LinearRegression.");
        }
        Family family = new Gaussian();
        DatasetRows rows = DatasetRows.of(
                data,
                params.getLabelCol(),
                params.getFeaturesCol(),
                DatasetRows.named(params, params.weightCol()),
                "",
                family);
        boolean normal =
                params.getSolver().equals("normal") || (params.getSolver().equals("auto") && rows.width() <= NORMAL);
        Objective objective = new Objective(family, params.getElasticNetParam(), params.getStandardization(), normal);
        return Training.on(params, data, rows, params.getAggregationDepth(), training -> {
            Solved solved = solve(training, params, tuning, objective);
            double[] b = solved.outcome.coefficients();
            LinearRegressionModel model = params.copyValues(
                    new LinearRegressionModel(params.uid(), StockModel.slopes(b).compressed(), b[b.length - 1]),
                    ParamMap.empty());
            double[] history = Arrays.stream(solved.outcome.history())
                    .map(value -> value / solved.unit / solved.unit)
                    .toArray();
            model.setSummary(Option.apply(StockModel.summary(model, data, solved.variances, history)));
            return new Trained<>(model, solved.outcome);
        });
    }

    public static Trained<GeneralizedLinearRegressionModel> of(
            GeneralizedLinearRegression params, double elasticNet, Training.Tuning tuning, Dataset<?> data) {
        if (!(elasticNet >= 0 && elasticNet <= 1)) {
            throw new InputException("elasticNetParam must be from 0 to 1, but is " + Numbers.brief(elasticNet) + ".");
        }
        Family family = family(params);
        DatasetRows rows = DatasetRows.of(
                data,
                params.getLabelCol(),
                params.getFeaturesCol(),
                DatasetRows.named(params, params.weightCol()),
                DatasetRows.named(params, params.offsetCol()),
                family);
        // MLlib standardises the features of plain least squares, but not those of its reweighted steps.
        Objective objective = new Objective(family, elasticNet, family instanceof Gaussian, true);
        return Training.on(params, data, rows, params.getAggregationDepth(), training -> {
            Solved solved = solve(training, params, tuning, objective);
            double[] b = solved.outcome.coefficients();
            GeneralizedLinearRegressionModel model = params.copyValues(
                    new GeneralizedLinearRegressionModel(params.uid(), StockModel.slopes(b), b[b.length - 1]),
                    ParamMap.empty());
            // The summary fits its null model by the model's parent.
            model.setParent(params);
            model.setSummary(Option.apply(new GeneralizedLinearRegressionTrainingSummary(
                    data, model, solved.variances, solved.outcome.history().length - 1, params.getSolver())));
            return new Trained<>(model, solved.outcome);
        });
    }

    /** MLlib's default link is the canonical one, which for gamma and Tweedie is not the command's. */
    private static Family family(GeneralizedLinearRegression params) {
        FamilyName name =
                FamilyName.named(params.getFamily().toLowerCase(Locale.ROOT)).orElseThrow();
        if (name != FamilyName.TWEEDIE) {
            return name.family(
                    0,
                    params.isSet(params.link())
                            ? params.getLink()
                            : name == FamilyName.GAMMA ? Link.INVERSE.name() : null,
                    null);
        }
        double power = params.getVariancePower();
        Link link = Link.ofPower(params.isSet(params.linkPower()) ? params.getLinkPower() : 1 - power);
        return power == 1 && link.equals(Link.LOG) ? new Poisson() : name.family(0, link.name(), power);
    }

    private static <P extends HasFitIntercept & HasMaxIter & HasRegParam & HasTol> Solved solve(
            Training training, P params, Training.Tuning tuning, Objective objective) {
        DatasetRows columns = training.columns();
        Family family = objective.family;
        if (columns.width() == 0 && !params.getFitIntercept()) {
            throw DatasetRows.error(
                    columns.features(), "there are no features, and no intercept to fit. Set fitIntercept.");
        }
        PenaltyScale scale = PenaltyScale.PLAIN;
        if (params.getRegParam() > 0 || tuning.folds() > 0) {
            TrainingRows rows = TrainingRows.of(training.engine(), family, columns.width());
            scale = rows.moments().rows() == 0
                    ? scale
                    : family instanceof Gaussian
                            ? PenaltyScale.ofLeastSquares(rows.moments(), objective.standardize, objective.normal)
                            : PenaltyScale.ofReweighting(rows);
        }
        Specification specification = new Specification(
                tuning.folds() > 0 ? null : Double.valueOf(params.getRegParam()),
                new Regularisation(
                                objective.elasticNet,
                                objective.standardize,
                                Regularisation.Intercept.of(params.getFitIntercept(), false),
                                Bounds.NONE)
                        .with(IDENTIFIED, tuning.factors()),
                false,
                Specification.Form.AUTO,
                new double[0],
                true,
                tuning.folds(),
                0,
                0,
                null);
        int limit = params.isSet(params.maxIter()) ? params.getMaxIter() : MOST_ITERATIONS;
        double tolerance = Math.min(params.getTol(), Training.LOOSEST);
        // Where MLlib is exact its tolerance is on the coefficients, whose error is about the root of the objective's.
        double aim =
                columns.width() <= NORMAL ? Math.min(tolerance, Math.max(TIGHTEST, tolerance * tolerance)) : tolerance;
        Regression regression = training.pose(
                family,
                specification,
                Options.read(new OptionValues(Map.of("max-iterations", List.of(Integer.toString(limit)))), aim),
                scale);
        double mean = regression.moments().responseMean();
        double unit = PenaltyScale.labelUnit(regression.moments(), objective.normal);
        if (!regression.isVaried() && (params.getFitIntercept() || family.link().margin(mean) == 0)) {
            return new Solved(constant(columns, family, mean, params.getRegParam()), SummaryVariances.none(), unit);
        }
        Outcome outcome = training.solve(tolerance);
        return new Solved(
                outcome,
                objective.normal && columns.width() <= NORMAL ? training.variances() : SummaryVariances.none(),
                unit);
    }

    private static Outcome constant(DatasetRows columns, Family family, double label, double regParam) {
        double[] b = new double[columns.width() + 1];
        b[columns.width()] = family.link().margin(label);
        return Outcome.constant(
                b,
                family.mostResidual(label) == 0 || family.leastResidual(label) == 0,
                regParam,
                "Column '" + columns.label()
                        + "': it is the same in every row, so there is nothing to explain. The model always predicts it.");
    }
}
