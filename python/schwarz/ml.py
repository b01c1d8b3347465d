"""PySpark's logistic, linear and generalised linear regression, solved by Schwarz methods."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from pyspark import keyword_only
from pyspark.ml import Estimator
from pyspark.ml.classification import LogisticRegressionModel, ProbabilisticClassifier, _LogisticRegressionParams
from pyspark.ml.linalg import DenseMatrix, Matrix, Vector
from pyspark.ml.param import Param, Params
from pyspark.ml.param.shared import HasElasticNetParam
from pyspark.ml.regression import (
    GeneralizedLinearRegressionModel,
    LinearRegressionModel,
    Regressor,
    _GeneralizedLinearRegressionParams,
    _LinearRegressionParams,
)
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable, DefaultParamsWriter, MLWriter
from pyspark.sql import DataFrame, SparkSession

from schwarz._jvm import ConvergenceWarning, FitWarning, input_errors, is_remote, java_class
from schwarz._params import AddedParams, JavaGeneralized, JavaLinear, JavaLogistic, LogisticParams, around

__all__ = ["ConvergenceWarning", "FitReport", "GeneralizedLinearRegression", "LinearRegression", "LogisticRegression", "PathPoint", "report"]

T = TypeVar("T")

# The Java Estimator that makes each kind of model.
_ESTIMATORS: dict[type, str] = {
    LogisticRegressionModel: "io.schwarz.spark.ml.SchwarzLogisticRegression",
    LinearRegressionModel: "io.schwarz.spark.ml.SchwarzLinearRegression",
    GeneralizedLinearRegressionModel: "io.schwarz.spark.ml.SchwarzGeneralizedLinearRegression",
}


@dataclass(frozen=True)
class PathPoint:
    """A penalty that cross-validation tried, with the held-out loss and its standard error."""

    regParam: float
    logLoss: float
    logLossError: float
    nonzeros: int


@dataclass(frozen=True)
class FitReport:
    """How near the minimum a model is. The bound and the gap are NaN without a penalty."""

    stopReason: str
    objective: float
    lowerBound: float
    dualityGap: float
    passes: int
    regParam: float
    path: list[PathPoint]
    warnings: list[str] = field(default_factory=list)


def report(model: LogisticRegressionModel | LinearRegressionModel | GeneralizedLinearRegressionModel) -> FitReport | None:
    """How the fit that returned this very model went. A copy, a loaded model and one on Spark Connect have no report."""
    spark = SparkSession.active()
    return None if is_remote(spark) else _report(spark, model)


def _report(spark: SparkSession, model: Any) -> FitReport | None:
    name = next((name for kind, name in _ESTIMATORS.items() if isinstance(model, kind)), None)
    if name is None:
        raise TypeError(f"Only the model of a regression has a report, but this is a {type(model).__name__}. Of a pipeline, give that stage.")
    found = java_class(spark, name).report(model._java_obj).orElse(None)
    if found is None:
        return None
    path = [PathPoint(point.regParam(), point.logLoss(), point.logLossError(), point.nonzeros()) for point in _items(spark, found.path())]
    bounds = found.objective(), found.lowerBound(), found.dualityGap()
    return FitReport(found.stopReason(), *bounds, found.passes(), found.regParam(), path, _items(spark, found.warnings()))


def _items(spark: SparkSession, immutable: Any) -> list[Any]:
    """Py4J may not call the JDK's own immutable lists."""
    return list(java_class(spark, "java.util.ArrayList")(immutable))


def _fit_in_java(settings: Params, wrapper: Any, kind: type[T], dataset: DataFrame, start: Any = None) -> T:
    """Fits by the Java Estimator for this kind of model, and passes its warnings on."""
    spark = dataset.sparkSession
    if is_remote(spark):
        return cast(T, around(wrapper, settings, _ESTIMATORS[kind]).fit(dataset))
    java = java_class(spark, _ESTIMATORS[kind])(settings.uid)
    if start is not None:
        java.setInitialModel(start._java_obj)
    with input_errors():
        model = around(wrapper, settings, java).fit(dataset)
    outcome = cast(FitReport, _report(spark, model))
    if outcome.path:
        model.set(model.regParam, outcome.regParam)
    if outcome.stopReason not in ("converged", "completed"):
        warnings.warn(" ".join(outcome.warnings), ConvergenceWarning, 4)
    else:
        for message in outcome.warnings:
            warnings.warn(message, FitWarning, 4)
    return cast(T, model)


def _setter(name: str) -> Callable[[T, Any], T]:
    def set_value(self: Any, value: Any) -> Any:
        """Sets the Param of this name."""
        return self._set(**{name: value})

    return set_value


def _plain(value: Any) -> Any:
    """A bound as JSON can hold it. A matrix goes row by row."""
    return value.toArray().tolist() if isinstance(value, (Matrix, Vector)) else value


# These are no JavaEstimators: PySpark would save them as the Java classes, and look for a module io.schwarz to load those.
class LogisticRegression(
    _LogisticRegressionParams,
    LogisticParams,
    ProbabilisticClassifier,
    Estimator[LogisticRegressionModel],
    DefaultParamsReadable["LogisticRegression"],
    DefaultParamsWritable,
):
    """PySpark's class with its keywords, and some more. ``fit`` returns PySpark's own model.

    Here ``tol`` is the relative error in the objective, proven by a duality gap when there is a penalty.
    """

    _input_kwargs: dict[str, Any]
    _start: LogisticRegressionModel | None = None

    @keyword_only
    def __init__(
        self,
        *,
        featuresCol: str = "features",
        labelCol: str = "label",
        predictionCol: str = "prediction",
        maxIter: int = 100,
        regParam: float = 0.0,
        elasticNetParam: float = 0.0,
        tol: float = 1e-6,
        fitIntercept: bool = True,
        threshold: float = 0.5,
        thresholds: list[float] | None = None,
        probabilityCol: str = "probability",
        rawPredictionCol: str = "rawPrediction",
        standardization: bool = True,
        weightCol: str | None = None,
        aggregationDepth: int = 2,
        family: str = "auto",
        lowerBoundsOnCoefficients: Matrix | None = None,
        upperBoundsOnCoefficients: Matrix | None = None,
        lowerBoundsOnIntercepts: Vector | None = None,
        upperBoundsOnIntercepts: Vector | None = None,
        maxBlockSizeInMB: float = 0.0,
        classWeight: str = "none",
        numFolds: int = 0,
        penalizeIntercept: bool = False,
        form: str = "auto",
        method: str = "auto",
        numPartitions: int = 0,
        seed: int = 0,
        penaltyFactors: list[float] | None = None,
    ) -> None:
        super().__init__()
        self.setParams(**self._input_kwargs)

    def setParams(self, **values: Any) -> LogisticRegression:
        """Sets Params by the constructor's keywords."""
        self._set(**values)
        self._checkThresholdConsistency()
        return self

    setMaxIter = _setter("maxIter")
    setRegParam = _setter("regParam")
    setElasticNetParam = _setter("elasticNetParam")
    setTol = _setter("tol")
    setFitIntercept = _setter("fitIntercept")
    setStandardization = _setter("standardization")
    setWeightCol = _setter("weightCol")
    setAggregationDepth = _setter("aggregationDepth")
    setFamily = _setter("family")
    setLowerBoundsOnCoefficients = _setter("lowerBoundsOnCoefficients")
    setUpperBoundsOnCoefficients = _setter("upperBoundsOnCoefficients")
    setLowerBoundsOnIntercepts = _setter("lowerBoundsOnIntercepts")
    setUpperBoundsOnIntercepts = _setter("upperBoundsOnIntercepts")
    setMaxBlockSizeInMB = _setter("maxBlockSizeInMB")
    setClassWeight = _setter("classWeight")
    setNumFolds = _setter("numFolds")
    setPenalizeIntercept = _setter("penalizeIntercept")
    setForm = _setter("form")
    setMethod = _setter("method")
    setNumPartitions = _setter("numPartitions")
    setSeed = _setter("seed")
    setPenaltyFactors = _setter("penaltyFactors")

    def setInitialModel(self, model: LogisticRegressionModel) -> LogisticRegression:
        """Begins the next fits from a model of the same shape. It is not saved, and has no effect on Spark Connect."""
        self._start = model
        return self

    def _fit(self, dataset: DataFrame) -> LogisticRegressionModel:
        return _fit_in_java(self, JavaLogistic(), LogisticRegressionModel, dataset, self._start)

    def write(self) -> MLWriter:
        plain = self.copy()
        plain._paramMap = {param: _plain(value) for param, value in plain._paramMap.items()}
        return DefaultParamsWriter(plain)

    def set(self, param: Param[T], value: Any) -> None:
        """Also takes a matrix as its rows, which is how it is saved."""
        if param.name.endswith("OnCoefficients") and isinstance(value, list):
            value = DenseMatrix(len(value), len(value[0]), [entry for row in value for entry in row], isTransposed=True)
        super().set(param, value)


class LinearRegression(
    _LinearRegressionParams,
    AddedParams,
    Regressor[LinearRegressionModel],
    DefaultParamsReadable["LinearRegression"],
    DefaultParamsWritable,
):
    """PySpark's class under the squared error, with ``numFolds`` and ``penaltyFactors``. ``fit`` returns PySpark's own model."""

    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        featuresCol: str = "features",
        labelCol: str = "label",
        predictionCol: str = "prediction",
        maxIter: int = 100,
        regParam: float = 0.0,
        elasticNetParam: float = 0.0,
        tol: float = 1e-6,
        fitIntercept: bool = True,
        standardization: bool = True,
        solver: str = "auto",
        weightCol: str | None = None,
        aggregationDepth: int = 2,
        loss: str = "squaredError",
        epsilon: float = 1.35,
        maxBlockSizeInMB: float = 0.0,
        numFolds: int = 0,
        penaltyFactors: list[float] | None = None,
    ) -> None:
        super().__init__()
        self.setParams(**self._input_kwargs)

    def setParams(self, **values: Any) -> LinearRegression:
        """Sets Params by the constructor's keywords."""
        return self._set(**values)

    setMaxIter = _setter("maxIter")
    setRegParam = _setter("regParam")
    setElasticNetParam = _setter("elasticNetParam")
    setTol = _setter("tol")
    setFitIntercept = _setter("fitIntercept")
    setStandardization = _setter("standardization")
    setSolver = _setter("solver")
    setWeightCol = _setter("weightCol")
    setAggregationDepth = _setter("aggregationDepth")
    setLoss = _setter("loss")
    setEpsilon = _setter("epsilon")
    setMaxBlockSizeInMB = _setter("maxBlockSizeInMB")
    setNumFolds = _setter("numFolds")
    setPenaltyFactors = _setter("penaltyFactors")

    def _fit(self, dataset: DataFrame) -> LinearRegressionModel:
        return _fit_in_java(self, JavaLinear(), LinearRegressionModel, dataset)


class GeneralizedLinearRegression(
    _GeneralizedLinearRegressionParams,
    AddedParams,
    HasElasticNetParam,
    Regressor[GeneralizedLinearRegressionModel],
    DefaultParamsReadable["GeneralizedLinearRegression"],
    DefaultParamsWritable,
):
    """PySpark's class at any width, with ``elasticNetParam``, ``numFolds`` and ``penaltyFactors``. ``fit`` returns PySpark's own model."""

    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        featuresCol: str = "features",
        labelCol: str = "label",
        predictionCol: str = "prediction",
        family: str = "gaussian",
        link: str | None = None,
        fitIntercept: bool = True,
        maxIter: int = 25,
        tol: float = 1e-6,
        regParam: float = 0.0,
        weightCol: str | None = None,
        solver: str = "irls",
        linkPredictionCol: str | None = None,
        variancePower: float = 0.0,
        linkPower: float | None = None,
        offsetCol: str | None = None,
        aggregationDepth: int = 2,
        elasticNetParam: float = 0.0,
        numFolds: int = 0,
        penaltyFactors: list[float] | None = None,
    ) -> None:
        super().__init__()
        self.setParams(**self._input_kwargs)

    def setParams(self, **values: Any) -> GeneralizedLinearRegression:
        """Sets Params by the constructor's keywords."""
        return self._set(**values)

    setFamily = _setter("family")
    setLink = _setter("link")
    setFitIntercept = _setter("fitIntercept")
    setMaxIter = _setter("maxIter")
    setTol = _setter("tol")
    setRegParam = _setter("regParam")
    setWeightCol = _setter("weightCol")
    setSolver = _setter("solver")
    setLinkPredictionCol = _setter("linkPredictionCol")
    setVariancePower = _setter("variancePower")
    setLinkPower = _setter("linkPower")
    setOffsetCol = _setter("offsetCol")
    setAggregationDepth = _setter("aggregationDepth")
    setElasticNetParam = _setter("elasticNetParam")
    setNumFolds = _setter("numFolds")
    setPenaltyFactors = _setter("penaltyFactors")

    def _fit(self, dataset: DataFrame) -> GeneralizedLinearRegressionModel:
        return _fit_in_java(self, JavaGeneralized(), GeneralizedLinearRegressionModel, dataset)
