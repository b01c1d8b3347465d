"""The command ``fit`` on a DataFrame, and the model that it makes."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from schwarz._jvm import ConvergenceWarning, FitWarning, input_errors, is_remote, java_class, option_text

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession


class FittedModel:
    """A model of a raw table, from ``fit`` or ``load``. Its ``summary`` has the fields of summary.json."""

    def __init__(self, spark: SparkSession, java: Any) -> None:
        self._spark = spark
        self._java = java
        self.summary: dict[str, Any] = json.loads(java_class(spark, "io.schwarz.internal.job.files.Json").of(java.summary()))

    @cached_property
    def coefficients(self) -> DataFrame:
        """The rows of coefficients.csv: ``feature``, and then ``coefficient`` or a column for each class."""
        return _frame(self._java.coefficients(), self._spark)

    @cached_property
    def inference(self) -> DataFrame | None:
        """The rows of inference.csv, or None if the fit had neither ``standard_errors`` nor ``cluster``."""
        with input_errors():
            found = self._java.inference().orElse(None)
        return None if found is None else _frame(found, self._spark)

    @cached_property
    def effects(self) -> DataFrame | None:
        """The rows of effects.csv, or None if the fit had neither ``fixed_effects`` nor ``random_effects``."""
        with input_errors():
            found = self._java.effects().orElse(None)
        return None if found is None else _frame(found, self._spark)

    def transform(self, table: DataFrame) -> DataFrame:
        """The table's own columns, and then ``prediction`` and, for classes, ``p_CLASS``. It starts no job."""
        spark = _session_of(table)
        with input_errors():
            return _frame(self._java.transform(table._jdf), spark)

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Writes a run's folder, which ``load`` and the command ``predict`` read."""
        with input_errors():
            self._java.save(os.fspath(path), overwrite)


def fit(table: DataFrame, **options: object) -> FittedModel:
    """Fits a raw table. The keywords are the options of the command ``fit``, with underscores.

    A flag takes True or False, and a list of columns or a repeated option takes a list. ``reference`` also takes a dict,
    and ``test`` a DataFrame. None leaves an option out.
    """
    spark = _session_of(table)
    with input_errors():
        java = java_class(spark, "io.schwarz.spark.Schwarz").fit(table._jdf, {name: _plain(value) for name, value in options.items()})
    model = FittedModel(spark, java)
    for message in model.summary["warnings"]:
        warnings.warn(message, FitWarning, 2)
    if model.summary["status"] not in ("converged", "completed"):
        warnings.warn(f"The fit has not converged: {model.summary['status']}. Raise max_iterations, tolerance or reg_param.", ConvergenceWarning, 2)
    return model


def load(spark: SparkSession, path: str | os.PathLike[str]) -> FittedModel:
    """Opens a folder that ``save`` or the command ``fit`` wrote, in this release or an earlier one."""
    _require_classic(spark)
    with input_errors():
        return FittedModel(spark, java_class(spark, "io.schwarz.spark.Schwarz").load(spark._jsparkSession, os.fspath(path)))


def _require_classic(spark: SparkSession) -> None:
    if is_remote(spark):
        raise RuntimeError("schwarz.fit and schwarz.load need a classic session, so on Spark Connect use the Estimators of schwarz.ml.")


def _session_of(table: DataFrame) -> SparkSession:
    if not hasattr(type(table), "sparkSession"):
        raise TypeError(f"The table must be a DataFrame of Spark, but is a {type(table).__module__}.{type(table).__name__}. Use spark.createDataFrame.")
    _require_classic(table.sparkSession)
    return table.sparkSession


def _frame(java: Any, spark: SparkSession) -> DataFrame:
    from pyspark.sql import DataFrame

    return DataFrame(java, spark)


def _plain(value: Any) -> Any:
    """An option's value as Py4J can send it. NumPy's and pandas' values become Python's own first."""
    from pyspark.sql import DataFrame

    if isinstance(value, DataFrame):
        return value._jdf
    value = value.tolist() if hasattr(value, "tolist") else value
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, Mapping):
        return {str(key): option_text(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, Iterable) else option_text(value)
