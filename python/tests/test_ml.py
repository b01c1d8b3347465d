import inspect

import numpy as np
import pytest
from pyspark.ml import Pipeline, PipelineModel, classification
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder, TrainValidationSplit
from schwarz import InputError
from schwarz.ml import ConvergenceWarning, LogisticRegression, report

BOUNDS = {
    "lowerBoundsOnCoefficients": Matrices.dense(3, 4, [-0.1 * k for k in range(12)]),
    "upperBoundsOnIntercepts": Vectors.dense([0, 1, float("inf")]),
}


def reloaded(thing, path):
    thing.write().overwrite().save(str(path))
    return type(thing).load(str(path))


def test_it_has_the_keywords_defaults_and_accessors_of_pysparks(spark):
    ours, theirs = LogisticRegression(), classification.LogisticRegression()
    keywords = {name: given.default for name, given in inspect.signature(type(theirs)).parameters.items()}
    assert keywords.items() <= {name: given.default for name, given in inspect.signature(LogisticRegression).parameters.items()}.items()
    assert [name for name in dir(theirs) if name.startswith(("get", "set")) and not hasattr(ours, name)] == []
    assert {p.name: value for p, value in theirs.extractParamMap().items()}.items() <= {p.name: value for p, value in ours.extractParamMap().items()}.items()
    assert ours.setThresholds([0.2, 0.8]).setThreshold(0.3).setNumFolds(3).getThreshold() == 0.3


@pytest.mark.parametrize("options", [{"weightCol": "weight", "elasticNetParam": 0.3}, {"standardization": False, **BOUNDS}])
def test_it_fits_what_pysparks_does_also_after_loading(rows, options, tmp_path):
    theirs = classification.LogisticRegression(regParam=0.05, tol=1e-12, **options).fit(rows)
    ours = reloaded(LogisticRegression(regParam=0.05, tol=1e-12, **options), tmp_path).fit(rows)
    assert type(ours) is type(theirs)
    np.testing.assert_allclose(ours.coefficientMatrix.toArray(), theirs.coefficientMatrix.toArray(), atol=1e-3)
    assert ours.summary.accuracy == theirs.summary.accuracy
    assert report(ours).objective == pytest.approx(theirs.summary.objectiveHistory[-1], abs=1e-7)
    assert report(theirs) is None


def test_a_fitted_pipeline_is_stored_with_no_trace_of_us(rows, tmp_path):
    model = reloaded(Pipeline(stages=[LogisticRegression(regParam=0.1, classWeight="balanced")]), tmp_path / "before").fit(rows)
    assert isinstance(reloaded(model, tmp_path / "after"), PipelineModel)
    assert not any(b"schwarz" in file.read_bytes().lower() for file in (tmp_path / "after").rglob("part-*"))


@pytest.mark.parametrize("tuner", [lambda **given: CrossValidator(numFolds=2, parallelism=2, **given), TrainValidationSplit])
def test_it_is_tuned(rows, tuner, tmp_path):
    estimator = LogisticRegression()
    grid = ParamGridBuilder().addGrid(estimator.regParam, [100, 0.01]).addGrid(estimator.classWeight, ["balanced"]).build()
    search = tuner(estimator=estimator, estimatorParamMaps=grid, evaluator=MulticlassClassificationEvaluator(metricName="logLoss"), seed=1)
    assert reloaded(reloaded(search, tmp_path / "before").fit(rows), tmp_path / "after").bestModel.getRegParam() == 0.01


def test_one_against_the_rest(rows, tmp_path):
    ours = reloaded(classification.OneVsRest(classifier=LogisticRegression(regParam=0.1), weightCol="weight"), tmp_path / "before").fit(rows)
    theirs = classification.OneVsRest(classifier=classification.LogisticRegression(regParam=0.1), weightCol="weight").fit(rows)
    for one, other in zip(reloaded(ours, tmp_path / "after").models, theirs.models):
        np.testing.assert_allclose(one.coefficients, other.coefficients, atol=1e-2)


def test_folds_choose_the_penalty_and_a_warm_start_saves_passes(rows):
    model = LogisticRegression(numFolds=3, regParam=7).fit(rows)
    assert model.getRegParam() == report(model).regParam == min(report(model).path, key=lambda point: point.logLoss).regParam
    again = LogisticRegression(regParam=model.getRegParam())
    assert report(again.copy().setInitialModel(model).fit(rows)).passes < report(again.fit(rows)).passes


def test_bad_input_raises_our_message_and_a_short_fit_warns(rows):
    with pytest.raises(InputError, match="^Column 'weight'.*-1"):
        LogisticRegression(weightCol="weight").fit(rows.withColumn("weight", rows.weight * 0 - 1))
    with pytest.raises(InputError, match="classWeight must be"):
        LogisticRegression(classWeight="even").fit(rows)
    with pytest.warns(ConvergenceWarning, match="iteration-limit"):
        LogisticRegression(maxIter=1).fit(rows)
