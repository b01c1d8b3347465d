"""The commands ``qp`` and ``flow`` on DataFrames."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from schwarz._frames import frame, java_options, session_of, summary_of, warn_of
from schwarz._jvm import input_errors, java_class

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


@dataclass(frozen=True)
class QpResult:
    """The fields of summary.json, and the rows of solution.parquet."""

    summary: dict[str, Any]
    solution: DataFrame


@dataclass(frozen=True)
class FlowResult:
    """The fields of summary.json, and the rows of flow.parquet and prices.parquet."""

    summary: dict[str, Any]
    flow: DataFrame
    prices: DataFrame


def qp(matrix: DataFrame, **options: object) -> QpResult:
    """Solves a sparse system or a quadratic program. The keywords are the options of the command ``qp``, with underscores.

    The matrix has the columns ``row``, ``column`` and ``value``. With ``laplacian=True`` it has ``source``, ``target`` and
    perhaps ``weight``. ``rhs``, ``known``, ``lower`` and ``upper`` take a DataFrame of ``id`` and ``value``.
    """
    spark = session_of(matrix)
    with input_errors():
        java = java_class(spark, "io.schwarz.spark.Schwarz").qp(matrix._jdf, java_options(options))
    summary = summary_of(java, spark)
    warn_of(summary, "solve", "max_iterations or tolerance")
    return QpResult(summary, frame(java.solution(), spark))


def flow(arcs: DataFrame, supplies: DataFrame, **options: object) -> FlowResult:
    """Finds a flow of least cost. The keywords are the options of the command ``flow``, with underscores.

    The arcs have the columns ``tail``, ``head`` and ``cost``, and perhaps ``capacity``, ``lower`` and ``convex``. The
    supplies have ``id`` and ``supply``, which is negative for a demand.
    """
    spark = session_of(arcs)
    session_of(supplies)
    with input_errors():
        java = java_class(spark, "io.schwarz.spark.Schwarz").flow(arcs._jdf, supplies._jdf, java_options(options))
    summary = summary_of(java, spark)
    warn_of(summary, "solve", "max_iterations or tolerance")
    return FlowResult(summary, frame(java.flow(), spark), frame(java.prices(), spark))
