"""The linear and the generalised linear Estimator, beside PySpark's own."""

import numpy as np
import pytest
import schwarz
from pyspark.ml import Pipeline, regression
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import OneHotEncoder, VectorAssembler
from pyspark.ml.tuning import ParamGridBuilder, TrainValidationSplit
from schwarz.ml import ConvergenceWarning, GeneralizedLinearRegression, LinearRegression, LogisticRegression, report

PAIRS = [(LinearRegression, regression.LinearRegression), (GeneralizedLinearRegression, regression.GeneralizedLinearRegression)]


@pytest.mark.parametrize(("ours", "theirs"), PAIRS)
def test_the_params_and_defaults_are_pysparks(spark, ours, theirs):
    defaults = [{param.name: value for param, value in kind().extractParamMap().items()} for kind in (ours, theirs)]
    assert defaults[0].items() > defaults[1].items()
    assert [name for name in dir(theirs) if name.startswith(("set", "get")) and not hasattr(ours, name)] == []


@pytest.mark.parametrize(
    ("pair", "keywords"),
    [
        (0, {"regParam": 0.2}),
        (0, {"fitIntercept": False}),
        (1, {"family": "poisson", "regParam": 0.1}),
        (1, {"family": "tweedie", "variancePower": 1.5, "linkPower": 0}),
    ],
)
def test_a_model_and_its_summary_agree_with_pysparks(rows, pair, keywords):
    model, expected = (kind(weightCol="weight", **keywords).fit(rows) for kind in PAIRS[pair])
    assert type(model) is type(expected)
    assert [*model.coefficients, model.intercept] == pytest.approx([*expected.coefficients, expected.intercept], abs=1e-5)
    for name in ("tValues", "degreesOfFreedom", *(("r2adj", "devianceResiduals"), ("nullDeviance", "dispersion"))[pair]):
        assert getattr(model.summary, name) == pytest.approx(getattr(expected.summary, name), rel=1e-4)
    assert report(model).stopReason == "converged" and report(expected) is None


def test_the_added_params_are_saved_and_tuned(rows, tmp_path):
    stages = [
        GeneralizedLinearRegression(family="poisson", elasticNetParam=1, regParam=5, penaltyFactors=np.array([0, 1, 1, 1])),
        LinearRegression(numFolds=3, predictionCol="other"),
    ]
    Pipeline(stages=stages).save(str(tmp_path / "pipeline"))
    lasso, folds = Pipeline.load(str(tmp_path / "pipeline")).fit(rows).stages
    assert np.flatnonzero(lasso.coefficients.toArray()).tolist() == [0]
    assert folds.getRegParam() == report(folds).regParam == min(report(folds).path, key=lambda point: point.logLoss).regParam
    grid = ParamGridBuilder().addGrid(stages[0].regParam, [5, 0.01]).build()
    assert TrainValidationSplit(estimator=stages[0], estimatorParamMaps=grid, evaluator=RegressionEvaluator(), seed=1).fit(rows).bestModel.getRegParam() == 0.01


@pytest.mark.parametrize(("estimator", "level", "named"), [(LogisticRegression, 0, "'kind_0'"), (GeneralizedLinearRegression, 2, "the dropped level")])
def test_a_separated_level_is_named_in_a_warning(spark, estimator, level, named):
    table = spark.range(120).selectExpr("id % 3 level", "sin(id) x", f"if(id % 3 = {level}, 0, id % 2) label")
    table = VectorAssembler(inputCols=["kind", "x"], outputCol="features").transform(
        OneHotEncoder(inputCol="level", outputCol="kind").fit(table).transform(table)
    )
    with pytest.warns(ConvergenceWarning, match=named):
        model = estimator(family="binomial").fit(table)
    assert report(model).stopReason == "no-minimum"


def test_the_huber_loss_is_refused(rows):
    with pytest.raises(schwarz.InputError, match="use MLlib's own LinearRegression"):
        LinearRegression(loss="huber").fit(rows)
