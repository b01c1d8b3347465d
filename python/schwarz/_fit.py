"""The command ``fit`` on a DataFrame, and the model that it makes."""

from __future__ import annotations

import os
from functools import cached_property
from typing import TYPE_CHECKING, Any

from schwarz._frames import frame, java_options, require_classic, session_of, summary_of, warn_of
from schwarz._jvm import input_errors, java_class

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession


class FittedModel:
    """A model of a raw table, from ``fit`` or ``load``. Its ``summary`` has the fields of summary.json."""

    def __init__(self, spark: SparkSession, java: Any) -> None:
        self._spark = spark
        self._java = java
        self.summary: dict[str, Any] = summary_of(java, spark)

    @cached_property
    def coefficients(self) -> DataFrame:
        """The rows of coefficients.csv: ``feature``, and then ``coefficient`` or a column for each class."""
        return frame(self._java.coefficients(), self._spark)

    @cached_property
    def inference(self) -> DataFrame | None:
        """The rows of inference.csv, or None if the fit had neither ``standard_errors`` nor ``cluster``."""
        with input_errors():
            found = self._java.inference().orElse(None)
        return None if found is None else frame(found, self._spark)

    @cached_property
    def effects(self) -> DataFrame | None:
        """The rows of effects.csv, or None if the fit had neither ``fixed_effects`` nor ``random_effects``."""
        with input_errors():
            found = self._java.effects().orElse(None)
        return None if found is None else frame(found, self._spark)

    def transform(self, table: DataFrame) -> DataFrame:
        """The table's own columns, and then ``prediction`` and, for classes, ``p_CLASS``. It starts no job."""
        spark = session_of(table)
        with input_errors():
            return frame(self._java.transform(table._jdf), spark)

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Writes a run's folder, which ``load`` and the command ``predict`` read."""
        with input_errors():
            self._java.save(os.fspath(path), overwrite)


def fit(table: DataFrame, **options: object) -> FittedModel:
    """Fits a raw table. The keywords are the options of the command ``fit``, with underscores.

    A flag takes True or False, and a list of columns or a repeated option takes a list. ``reference`` also takes a dict,
    and ``test`` a DataFrame. None leaves an option out.
    """
    spark = session_of(table)
    with input_errors():
        java = java_class(spark, "io.schwarz.spark.Schwarz").fit(table._jdf, java_options(options))
    model = FittedModel(spark, java)
    warn_of(model.summary, "fit", "max_iterations, tolerance or reg_param")
    return model


def load(spark: SparkSession, path: str | os.PathLike[str]) -> FittedModel:
    """Opens a folder that ``save`` or the command ``fit`` wrote, in this release or an earlier one."""
    require_classic(spark)
    with input_errors():
        return FittedModel(spark, java_class(spark, "io.schwarz.spark.Schwarz").load(spark._jsparkSession, os.fspath(path)))
