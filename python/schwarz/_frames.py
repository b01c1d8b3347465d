"""DataFrames, options and summaries on their way between Python and the jar."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from schwarz._jvm import ConvergenceWarning, FitWarning, is_remote, java_class, option_text

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession


def require_classic(spark: SparkSession) -> None:
    if is_remote(spark):
        raise RuntimeError("This function needs a classic session. On Spark Connect, only the Estimators of schwarz.ml work.")


def session_of(table: DataFrame) -> SparkSession:
    if not hasattr(type(table), "sparkSession"):
        maker = "spark.read" if isinstance(table, (str, os.PathLike)) else "spark.createDataFrame"
        raise TypeError(f"The table must be a DataFrame of Spark, but is a {type(table).__module__}.{type(table).__name__}. Use {maker}.")
    require_classic(table.sparkSession)
    return table.sparkSession


def frame(java: Any, spark: SparkSession) -> DataFrame:
    from pyspark.sql import DataFrame

    return DataFrame(java, spark)


def summary_of(java: Any, spark: SparkSession) -> dict[str, Any]:
    return dict(json.loads(java_class(spark, "io.schwarz.internal.job.files.Json").of(java.summary())))


def warn_of(summary: Mapping[str, Any], work: str, remedies: str) -> None:
    """Raises a run's warnings at the line that called our caller."""
    for message in summary["warnings"]:
        warnings.warn(message, FitWarning, 3)
    if summary["status"] not in ("converged", "completed"):
        warnings.warn(f"The {work} has not converged: {summary['status']}. Raise {remedies}.", ConvergenceWarning, 3)


def java_options(options: Mapping[str, object]) -> dict[str, Any]:
    return {name: _plain(value) for name, value in options.items()}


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
