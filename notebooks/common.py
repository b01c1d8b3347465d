"""What the notebooks share: a Spark session with the jar, a query of a sweep, a way to draw curves, and a compiler for problems in Java."""

import shutil
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import schwarz
from pyspark.sql import SparkSession

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "runs" / "notebooks"
FOLDER.mkdir(parents=True, exist_ok=True)
plt.rcParams.update({"figure.dpi": 80, "axes.grid": True, "grid.alpha": 0.3, "legend.frameon": False})
plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False, "figure.constrained_layout.use": True})

SETTINGS = {"spark.jars": schwarz.jar_path(), "spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false", "spark.log.level": "ERROR"}
spark = SparkSession.builder.config(map=SETTINGS).getOrCreate()


def sql(tables, query):
    """The answer to a query of a sweep's runs and history, in pandas."""
    tables.runs.createOrReplaceTempView("runs")
    tables.history.createOrReplaceTempView("history")
    return spark.sql(query).toPandas()


def decay(axes, rows, by, title, floor=1e-9):
    """Draws the column `error` against `iteration`, with a curve for each value of a column."""
    for label, curve in rows.groupby(by, sort=False):
        shown = curve[curve.error.cummin().shift(fill_value=1) > floor]
        axes.semilogy(shown.iteration, shown.error.clip(lower=floor / 10), label=label)
    axes.set(title=title, xlabel="iteration", ylabel="error in the energy", ylim=(floor, None))
    axes.legend()


def java_class(name, source):
    """Compiles the source of one public class against Schwarz, adds it to the session, and returns its constructor."""
    folder = FOLDER / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    (folder / f"{name}.java").write_text(source)
    subprocess.run(["javac", "--release", "17", "-proc:none", "-cp", schwarz.jar_path(), "-d", "classes", f"{name}.java"], cwd=folder, check=True)
    jar = Path(shutil.make_archive(str(folder / name), "zip", folder / "classes")).rename(folder / f"{name}.jar")
    # The executors fetch the jar, and the driver's class loader must be told of it separately.
    spark.sparkContext._jsc.addJar(str(jar))
    spark._jvm.Thread.currentThread().getContextClassLoader().addURL(spark._jvm.java.net.URL(jar.as_uri()))
    return getattr(spark._jvm, name)
