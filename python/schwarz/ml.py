"""PySpark's LogisticRegression, solved by Schwarz methods."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from pyspark import keyword_only
from pyspark.ml import Estimator
from pyspark.ml.classification import LogisticRegressionModel, ProbabilisticClassifier, _LogisticRegressionParams
from pyspark.ml.linalg import DenseMatrix, Matrix, Vector
from pyspark.ml.param import Param
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable, DefaultParamsWriter, MLWriter
from pyspark.sql import DataFrame, SparkSession

from schwarz._jvm import input_errors, is_remote, java_class
from schwarz._params import ESTIMATOR, JavaFit, OwnParams

__all__ = ["ConvergenceWarning", "FitReport", "LogisticRegression", "PathPoint", "report"]

T = TypeVar("T")


class ConvergenceWarning(UserWarning):
    """A fit has ended short of its tolerance, or has no minimum."""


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


def report(model: LogisticRegressionModel) -> FitReport | None:
    """How the fit that returned this very model went. A copy, a loaded model and one on Spark Connect have no report."""
    spark = SparkSession.active()
    found = None if is_remote(spark) else java_class(spark, ESTIMATOR).report(model._java_obj).orElse(None)
    if found is None:
        return None
    path = [PathPoint(point.regParam(), point.logLoss(), point.logLossError(), point.nonzeros()) for point in _items(spark, found.path())]
    return FitReport(found.stopReason(), found.objective(), found.lowerBound(), found.dualityGap(), found.passes(), found.regParam(), path)


def _items(spark: SparkSession, immutable: Any) -> list[Any]:
    """Py4J may not call the JDK's own immutable lists."""
    return list(java_class(spark, "java.util.ArrayList")(immutable))


def _setter(name: str) -> Callable[[LogisticRegression, Any], LogisticRegression]:
    def set_value(self: LogisticRegression, value: Any) -> LogisticRegression:
        """Sets the Param of this name."""
        return self._set(**{name: value})

    return set_value


def _plain(value: Any) -> Any:
    """A bound as JSON can hold it. A matrix goes row by row."""
    return value.toArray().tolist() if isinstance(value, (Matrix, Vector)) else value


# It is no JavaEstimator: PySpark would save it as the Java class, and look for a module io.schwarz to load that.
class LogisticRegression(
    _LogisticRegressionParams,
    OwnParams,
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

    def setInitialModel(self, model: LogisticRegressionModel) -> LogisticRegression:
        """Begins the next fits from a model of the same shape. It is not saved, and has no effect on Spark Connect."""
        self._start = model
        return self

    def _fit(self, dataset: DataFrame) -> LogisticRegressionModel:
        spark = dataset.sparkSession
        if is_remote(spark):
            return cast(LogisticRegressionModel, JavaFit(self, ESTIMATOR).fit(dataset))
        estimator = java_class(spark, ESTIMATOR)
        java = estimator(self.uid)
        if self._start is not None:
            java.setInitialModel(self._start._java_obj)
        with input_errors():
            model = cast(LogisticRegressionModel, JavaFit(self, java).fit(dataset))
        outcome = estimator.report(model._java_obj).get()
        if self.getNumFolds() > 0:
            model.set(model.regParam, outcome.regParam())
        if outcome.stopReason() == "no-minimum":
            warnings.warn("There is no minimum: the rows have one class, or are separable with regParam 0.", ConvergenceWarning, 3)
        elif outcome.stopReason() not in ("converged", "completed"):
            warnings.warn(f"The fit has not converged: {outcome.stopReason()}. Raise maxIter, tol or regParam.", ConvergenceWarning, 3)
        return model

    def write(self) -> MLWriter:
        plain = self.copy()
        plain._paramMap = {param: _plain(value) for param, value in plain._paramMap.items()}
        return DefaultParamsWriter(plain)

    def set(self, param: Param[T], value: Any) -> None:
        """Also takes a matrix as its rows, which is how it is saved."""
        if param.name.endswith("OnCoefficients") and isinstance(value, list):
            value = DenseMatrix(len(value), len(value[0]), [entry for row in value for entry in row], isTransposed=True)
        super().set(param, value)
