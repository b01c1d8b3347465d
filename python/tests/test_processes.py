"""What needs a process of its own: the command, a session without the jar, and Spark Connect."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import pyspark
import pytest
import schwarz

SAMPLES = Path(__file__).resolve().parents[2] / "datasets" / "samples"

CLIENT = """
import os, sys, schwarz.ml
from pyspark.ml import Pipeline
from pyspark.ml.classification import LogisticRegression
from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import GeneralizedLinearRegression, LinearRegression
from pyspark.sql import SparkSession
spark = SparkSession.builder.remote(sys.argv[1]).getOrCreate()
rows = spark.createDataFrame([(float(k % 7 > 4), Vectors.dense([k % 7 + k % 3, k % 5])) for k in range(70)], ["label", "features"])
Pipeline(stages=[LogisticRegression(regParam=0.1)]).save(sys.argv[2])
model = Pipeline.load(sys.argv[2]).fit(rows).stages[0]
assert model.summary.accuracy > 0.7 and model.transform(rows).count() == 70
assert schwarz.ml.LogisticRegression(regParam=0.1, classWeight="balanced").fit(rows).intercept > model.intercept
try:
    LogisticRegression(weightCol="w").fit(rows.withColumn("w", rows.label - 0.5))
except Exception as refusal:
    print(refusal)
wide = spark.createDataFrame([(float(k % 3), Vectors.sparse(5000, {k % 3: 1})) for k in range(30)], ["label", "features"])
assert GeneralizedLinearRegression(family="poisson", regParam=0.1).fit(wide).summary.deviance > 0
assert schwarz.ml.GeneralizedLinearRegression(family="poisson", regParam=9, elasticNetParam=1).fit(wide).coefficients.numNonzeros() == 0
assert schwarz.ml.LinearRegression(regParam=9, elasticNetParam=1, penaltyFactors=[0, 1]).fit(rows).coefficients.numNonzeros() == 1
aliased = LinearRegression().fit(spark.createDataFrame([(float(k % 3), Vectors.dense([k, 2 * k])) for k in range(30)], ["label", "features"]))
assert aliased.coefficients[1] == 0 and aliased.summary.r2 > 0
assert LinearRegression(loss="huber").fit(rows).scale != 1
try:
    schwarz.fit(rows)
except RuntimeError as refusal:
    print(refusal, flush=True)
os._exit(0)  # PySpark's client can hang if it frees a model while the interpreter shuts down.
"""


def run(*command, **settings):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, timeout=300, **settings)


def test_the_command_runs_outside_the_checkout(tmp_path):
    command = Path(sys.executable).with_name("schwarz")
    done = run(command, "fit", SAMPLES / "subscribers.csv", "--label", "cancelled", "--cv", 3, "--out", "a run", cwd=tmp_path)
    assert (done.returncode, "incubator" in done.stderr) == (0, False), done.stderr
    assert json.loads((tmp_path / "a run/summary.json").read_text())["auc"] > 0.7
    refused = run(command, "solve", "poisson", cwd=tmp_path)
    assert (refused.returncode, refused.stderr) == (2, "Error: Give the domain by either --grid N or --mesh FILE.msh.\n")


def test_a_session_without_the_jar_is_told_what_to_set(tmp_path):
    session = "pyspark.sql.SparkSession.builder.master('local').config('spark.ui.enabled', False).config('spark.driver.host', '127.0.0.1').getOrCreate()"
    assert (
        '.config("spark.jars", schwarz.jar_path())'
        in run(sys.executable, "-c", f"import pyspark.sql, schwarz; schwarz.sweep({session}, 'solve')", cwd=tmp_path).stderr
    )


@pytest.mark.skipif(pyspark.__version__ < "4", reason="Spark Connect has had MLlib since 4.0")
def test_connect_sends_mllibs_own_class_to_us(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    settings = {"connect.ml.backend.classes": "io.schwarz.spark.ml.ConnectBackend", "connect.grpc.binding.address": "127.0.0.1"}
    settings |= {"connect.grpc.binding.port": port, "ui.enabled": "false", "driver.host": "127.0.0.1", "driver.extraClassPath": schwarz.jar_path()}
    submit = [Path(sys.executable).with_name("spark-submit"), "--master", "local[2]", *(f"--conf=spark.{key}={value}" for key, value in settings.items())]
    submit += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"]
    home = {**os.environ, "SPARK_HOME": str(Path(pyspark.__file__).parent)}
    with subprocess.Popen(submit, cwd=tmp_path, env=home, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            done = run(sys.executable, "-c", CLIENT, f"sc://127.0.0.1:{port}", tmp_path / "pipeline", cwd=tmp_path)
        finally:
            server.terminate()
    assert done.returncode == 0, done.stderr
    assert "Column 'w'" in done.stdout and "needs a classic session" in done.stdout
