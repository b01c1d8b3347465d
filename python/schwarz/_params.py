"""The Params that MLlib lacks, and the Java Estimators that take them."""

from __future__ import annotations

from typing import Any

from pyspark.ml.classification import LogisticRegression
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.param.shared import HasElasticNetParam
from pyspark.ml.regression import GeneralizedLinearRegression, LinearRegression


class AddedParams(Params):
    """What every Estimator has beyond MLlib's."""

    numFolds: Param[int] = Param(Params._dummy(), "numFolds", "the folds that choose the penalty, or 0 to use regParam", TypeConverters.toInt)
    penaltyFactors: Param[list[float]] = Param(Params._dummy(), "penaltyFactors", "a factor of the penalty for each feature", TypeConverters.toListFloat)

    def __init__(self) -> None:
        super().__init__()
        self._setDefault(numFolds=0)

    def getNumFolds(self) -> int:
        return self.getOrDefault(self.numFolds)

    def getPenaltyFactors(self) -> list[float]:
        return self.getOrDefault(self.penaltyFactors)


class LogisticParams(AddedParams):
    """What only the logistic regression adds."""

    form: Param[str] = Param(Params._dummy(), "form", "whether the subspaces are coefficients or rows: auto, primal or dual", TypeConverters.toString)
    method: Param[str] = Param(Params._dummy(), "method", "the method, by its name on the command line", TypeConverters.toString)
    classWeight: Param[str] = Param(Params._dummy(), "classWeight", "none, or balanced to weight every class to the same total", TypeConverters.toString)
    penalizeIntercept: Param[bool] = Param(Params._dummy(), "penalizeIntercept", "whether the intercept is penalised too", TypeConverters.toBoolean)
    numPartitions: Param[int] = Param(Params._dummy(), "numPartitions", "the partitions to deal the rows to, or 0 to leave that open", TypeConverters.toInt)
    seed: Param[int] = Param(Params._dummy(), "seed", "the seed of the folds and of the randomized methods", TypeConverters.toInt)

    def __init__(self) -> None:
        super().__init__()
        self._setDefault(form="auto", method="auto", classWeight="none", penalizeIntercept=False, numPartitions=0, seed=0)

    def getForm(self) -> str:
        return self.getOrDefault(self.form)

    def getMethod(self) -> str:
        return self.getOrDefault(self.method)

    def getClassWeight(self) -> str:
        return self.getOrDefault(self.classWeight)

    def getPenalizeIntercept(self) -> bool:
        return self.getOrDefault(self.penalizeIntercept)

    def getNumPartitions(self) -> int:
        return self.getOrDefault(self.numPartitions)

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)


class JavaLogistic(LogisticRegression, LogisticParams):
    """PySpark's wrapper, with the Params of our Java class."""


class JavaLinear(LinearRegression, AddedParams):
    """PySpark's wrapper, with the Params of our Java class."""


class JavaGeneralized(GeneralizedLinearRegression, AddedParams, HasElasticNetParam):
    """PySpark's wrapper, with the Params of our Java class."""


def around(wrapper: Any, settings: Params, java: Any) -> Any:
    """One of those wrappers around our Java object, made anew for each fit. On Spark Connect the object is its class's name."""
    wrapper._resetUid(settings.uid)
    wrapper._java_obj = java
    wrapper._paramMap = {wrapper.getParam(param.name): value for param, value in settings._paramMap.items() if value is not None}
    return wrapper
