"""The jar, its classes in a session, and its errors and warnings."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

LIBRARY = Path(__file__).resolve().parent / "lib"


class InputError(ValueError):
    """Bad usage or bad input. The message names the place, the cause and the way out."""


class FitWarning(UserWarning):
    """Something about a fit or a solve that its user should know, such as a feature that was left out."""


class ConvergenceWarning(FitWarning):
    """A fit or a solve has ended short of its tolerance, or has no minimum."""


def jar_path() -> str:
    """The jar, for ``spark.jars``."""
    return str(LIBRARY / "schwarz.jar")


def is_remote(spark: SparkSession) -> bool:
    return type(spark).__module__.startswith("pyspark.sql.connect")


def java_class(spark: SparkSession, name: str) -> Any:
    """One of our classes. Py4J takes a name that it cannot find for a package."""
    from py4j.java_gateway import JavaClass

    found = getattr(spark._jvm, name)
    if not isinstance(found, JavaClass):
        raise RuntimeError(  # noqa: TRY004 (the session is at fault, and no argument's type)
            'This Spark session lacks the jar of Schwarz. Set .config("spark.jars", schwarz.jar_path()) on the first session of '
            f"a new process, or start Spark with --jars {jar_path()}. It needs Java 17 or later."
        )
    return found


def option_text(value: object) -> str:
    """A value as the command line spells it. A column of pandas with gaps has made floats of whole numbers."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**31:
        return str(int(value))
    return str(value).lower() if isinstance(value, bool) else str(value)


@contextmanager
def input_errors() -> Iterator[None]:
    """Raises our message alone, however Spark and Py4J have wrapped it."""
    try:
        yield
    except Exception as failure:
        cause = getattr(failure, "java_exception", None) or getattr(failure, "_origin", None)
        while cause is not None:
            if cause.getClass().getName() == "io.schwarz.InputException":
                raise InputError(cause.getMessage()) from None
            cause = cause.getCause()
        raise
