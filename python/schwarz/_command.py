"""The command ``schwarz``: the project's launcher, which chooses the JVM's flags, on the jars of PySpark's own Spark."""

from __future__ import annotations

import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from schwarz._jvm import LIBRARY


def _spark_jars() -> Path:
    package = find_spec("pyspark")
    homes = [Path(package.origin).parent] if package and package.origin else []
    for home in [*homes, Path(os.environ.get("SPARK_HOME", ""))]:
        if any((home / "jars").glob("spark-core*")):
            return home / "jars"
    sys.exit("Error: Spark was not found. Install pyspark, or set SPARK_HOME.")


def main() -> NoReturn:
    """Replaces this process by the launcher, so that signals and the exit code are Java's own."""
    bash = shutil.which("bash") or shutil.which("bash", path=os.defpath)
    if bash is None:
        sys.exit("Error: the command schwarz needs bash, which is not on the PATH.")
    os.execve(bash, [bash, str(LIBRARY / "schwarz"), *sys.argv[1:]], {**os.environ, "SCHWARZ_SPARK_JARS": str(_spark_jars())})
