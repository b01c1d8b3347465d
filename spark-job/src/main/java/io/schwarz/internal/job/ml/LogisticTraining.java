package io.schwarz.internal.job.ml;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.models.regression.Specification;
import io.schwarz.internal.solvers.models.regression.family.Binomial;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Multinomial;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.BinaryAttribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.BinaryLogisticRegressionTrainingSummaryImpl;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.classification.LogisticRegressionTrainingSummaryImpl;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Tuple3;

/** Fits a Dataset under the Params of MLlib's logistic regression, and returns MLlib's model. */
public final class LogisticTraining {
    /** The settings that MLlib does not have, beside those that all our Estimators add. */
    public record Extras(
            OptionValues options,
            boolean balanced,
            boolean penalizeIntercept,
            @Nullable LogisticRegressionModel start) {}

    private LogisticTraining() {}

    public static Trained<LogisticRegressionModel> of(
            LogisticRegression params, Training.Tuning tuning, Extras extras, Dataset<?> data) {
        DatasetRows rows = DatasetRows.of(
                data,
                params.getLabelCol(),
                params.getFeaturesCol(),
                DatasetRows.named(params, params.weightCol()),
                "",
                null);
        return Training.on(
                params,
                data,
                rows,
                params.getAggregationDepth(),
                training -> fit(training, params, tuning, extras, data));
    }

    private static Trained<LogisticRegressionModel> fit(
            Training training, LogisticRegression params, Training.Tuning tuning, Extras extras, Dataset<?> data) {
        DatasetRows rows = training.columns();
        int classes = classes(training.engine(), rows, data);
        boolean multinomial = isMultinomial(params, classes);
        Family family = multinomial ? new Multinomial(classes) : new Binomial();
        Specification specification = specification(params, tuning, extras, rows.width(), family.outputs());
        Regression regression = training.pose(
                family,
                specification,
                Options.read(extras.options, Math.min(params.getTol(), Training.LOOSEST)),
                PenaltyScale.PLAIN);
        boolean unbounded = params.getFitIntercept()
                && specification.regularisation().bounds().isEmpty();
        if (!regression.isVaried() && (unbounded || (multinomial && classes == 1))) {
            int only = (int) regression.moments().responseMean();
            double[] b = new double[(rows.width() + 1) * family.outputs()];
            b[b.length - family.outputs() + (multinomial ? only : 0)] =
                    multinomial || only == 1 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
            Outcome outcome = Outcome.constant(
                    b,
                    true,
                    params.getRegParam(),
                    "Column '" + rows.label() + "': " + Fit.ONE_CLASS + " The model always predicts it.");
            return new Trained<>(model(params, data, b, classes, multinomial, outcome.history()), outcome);
        }
        Outcome outcome = training.solve(params.getTol());
        return new Trained<>(
                model(params, data, outcome.coefficients(), classes, multinomial, outcome.history()), outcome);
    }

    /** One more than the largest label that has weight, as in MLlib, unless the column declares more. It is checked before anything is sized by it. */
    private static int classes(RowEngine engine, DatasetRows rows, Dataset<?> data) {
        double largest = Collections.max(engine.rows()
                .collect(own -> own.blocks().stream()
                        .flatMapToDouble(block -> IntStream.range(0, block.rows())
                                .filter(row -> block.weights()[row] > 0)
                                .mapToDouble(row -> block.responses()[row]))
                        .max()
                        .orElse(0)));
        long classes = Math.max((long) largest + 1, declaredClasses(data, rows.label()));
        Regression.requireMemory(
                "Column '" + rows.label() + "', whose largest label is " + (long) largest,
                rows.width(),
                classes > 2 ? classes : 1);
        return (int) classes;
    }

    private static int declaredClasses(Dataset<?> data, String label) {
        Attribute attribute = Attribute.fromStructField(data.schema().apply(label));
        return attribute instanceof NominalAttribute nominal
                        && nominal.getNumValues().isDefined()
                ? (Integer) nominal.getNumValues().get()
                : attribute instanceof BinaryAttribute ? 2 : 0;
    }

    private static boolean isMultinomial(LogisticRegression params, int classes) {
        if (params.getFamily().equalsIgnoreCase("binomial") && classes > 2) {
            throw DatasetRows.error(params.getLabelCol(), Fit.tooManyClasses(classes));
        }
        if (params.isDefined(params.thresholds()) && params.getThresholds().length != classes) {
            throw new InputException("There are " + params.getThresholds().length + " thresholds for " + classes
                    + " classes. Give one for each.");
        }
        return classes > 2 || params.getFamily().equalsIgnoreCase("multinomial");
    }

    private static Specification specification(
            LogisticRegression params, Training.Tuning tuning, Extras extras, int width, int outputs) {
        Bounds bounds = Bounds.NONE;
        if (params.usingBoundConstrainedOptimization()) {
            bounds = new Bounds(
                    pack(
                            "lower bounds",
                            params.isSet(params.lowerBoundsOnCoefficients())
                                    ? params.getLowerBoundsOnCoefficients()
                                    : null,
                            params.isSet(params.lowerBoundsOnIntercepts()) ? params.getLowerBoundsOnIntercepts() : null,
                            Double.NEGATIVE_INFINITY,
                            width,
                            outputs),
                    pack(
                            "upper bounds",
                            params.isSet(params.upperBoundsOnCoefficients())
                                    ? params.getUpperBoundsOnCoefficients()
                                    : null,
                            params.isSet(params.upperBoundsOnIntercepts()) ? params.getUpperBoundsOnIntercepts() : null,
                            Double.POSITIVE_INFINITY,
                            width,
                            outputs));
        }
        LogisticRegressionModel start = extras.start;
        return new Specification(
                tuning.folds() > 0 ? null : Double.valueOf(params.getRegParam()),
                new Regularisation(
                                params.getElasticNetParam(),
                                params.getStandardization(),
                                Regularisation.Intercept.of(params.getFitIntercept(), extras.penalizeIntercept),
                                bounds)
                        .with(Structure.NONE, tuning.factors()),
                extras.balanced,
                Objects.requireNonNull(extras.options.choice("form", Specification.Form.values())),
                start == null
                        ? new double[0]
                        : pack(
                                "warm start's coefficients",
                                start.coefficientMatrix(),
                                start.interceptVector(),
                                0,
                                width,
                                outputs),
                true,
                tuning.folds(),
                0,
                Objects.requireNonNullElse(extras.options.whole("seed"), 0),
                null);
    }

    private static double[] pack(
            String what,
            @Nullable Matrix matrix,
            @Nullable Vector intercepts,
            double otherwise,
            int width,
            int outputs) {
        if ((matrix != null && (matrix.numRows() != outputs || matrix.numCols() != width))
                || (intercepts != null && intercepts.size() != outputs)) {
            throw new InputException("The " + what + " must be " + outputs + " by " + width + ", with "
                    + Numbers.count(outputs, "intercept") + ".");
        }
        double[] packed = new double[(width + 1) * outputs];
        Arrays.fill(packed, otherwise);
        if (matrix != null) {
            System.arraycopy(matrix.toArray(), 0, packed, 0, width * outputs);
        }
        if (intercepts != null) {
            System.arraycopy(intercepts.toArray(), 0, packed, width * outputs, outputs);
        }
        return packed;
    }

    private static LogisticRegressionModel model(
            LogisticRegression params,
            Dataset<?> data,
            double[] b,
            int classes,
            boolean multinomial,
            double[] history) {
        LogisticRegressionModel model = params.copyValues(
                StockModel.of(params.uid(), b, multinomial ? classes : 1, classes, multinomial), ParamMap.empty());
        Tuple3<ProbabilisticClassificationModel<Vector, LogisticRegressionModel>, String, String> scoring =
                model.findSummaryModel();
        Dataset<Row> scored = scoring._1().transform(data);
        String weight = params.isDefined(params.weightCol()) ? params.getWeightCol() : "weightCol";
        model.setSummary(Option.apply(
                classes <= 2
                        ? new BinaryLogisticRegressionTrainingSummaryImpl(
                                scored,
                                scoring._2(),
                                scoring._3(),
                                params.getLabelCol(),
                                params.getFeaturesCol(),
                                weight,
                                history)
                        : new LogisticRegressionTrainingSummaryImpl(
                                scored,
                                scoring._2(),
                                scoring._3(),
                                params.getLabelCol(),
                                params.getFeaturesCol(),
                                weight,
                                history)));
        return model;
    }
}
