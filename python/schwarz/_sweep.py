"""Many cases of a solving command or of a problem of one's own, as DataFrames."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from schwarz._jvm import input_errors, is_remote, java_class, option_text

if TYPE_CHECKING:
    from py4j.java_gateway import JavaObject
    from pyspark.sql import DataFrame, SparkSession


class Tables(NamedTuple):
    """A row for each case, and one for each iteration. They join on ``run``."""

    runs: DataFrame
    history: DataFrame


def sweep(
    spark: SparkSession,
    command: str | Iterable[object] | JavaObject,
    vary: Mapping[str, Iterable[object]] | None = None,
    cases: Iterable[Mapping[str, object]] | None = None,
) -> Tables:
    """Runs each of the cases with every combination of the varied values, and writes no file.

    The command is a solving command, as one text or word by word, or else a ``ConvexProblem`` in the session's JVM.
    A case is a mapping from options to values, or a row of a pandas DataFrame;
    None and NaN leave the command's own value. A case that fails is a row with the status ``failed``.
    """
    from py4j.java_gateway import JavaObject
    from pyspark.sql import DataFrame

    if is_remote(spark):
        raise RuntimeError("A sweep needs a classic session. Spark Connect can only fit; run the command schwarz sweep in its place.")
    words = shlex.split(command) if isinstance(command, str) else command
    with input_errors():
        plan = java_class(spark, "io.schwarz.spark.Sweep").of(words if isinstance(words, JavaObject) else _texts(spark, words, "String"))
        for option, values in (vary or {}).items():
            plan = plan.vary(option, _texts(spark, [values] if isinstance(values, str) else values, "Object"))
        if cases is not None:
            rows = cases.astype(object).to_dict("records") if hasattr(cases, "astype") else cases
            plan = plan.cases([{name: option_text(value) for name, value in row.items() if _is_given(value)} for row in rows])
        tables = plan.run(spark._jsparkSession)
    return Tables(DataFrame(tables.runs(), spark), DataFrame(tables.history(), spark))


def _is_given(value: object) -> bool:
    return value is not None and str(value) not in ("nan", "<NA>")


def _texts(spark: SparkSession, values: Iterable[object], element: str) -> Any:
    texts = [option_text(value) for value in values]
    gateway: Any = spark.sparkContext._gateway
    array = gateway.new_array(getattr(gateway.jvm.java.lang, element), len(texts))
    for place, text in enumerate(texts):
        array[place] = text
    return array
