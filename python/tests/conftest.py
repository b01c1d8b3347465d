import os

import numpy as np
import pytest
import schwarz
from pyspark.ml.linalg import Vectors
from pyspark.sql import SparkSession

# Threaded OpenBLAS overflows a Java stack in the LU solves of MLlib's bounded optimiser. Every JVM that a test starts inherits this.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# The quick compiler alone gets a code cache of 48 MB, which the classes that Spark generates for these tests would fill.
JAVA_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m"


@pytest.fixture(scope="session")
def spark():
    settings = {"spark.jars": schwarz.jar_path(), "spark.ui.enabled": "false", "spark.sql.shuffle.partitions": "2"}
    settings |= {"spark.driver.host": "127.0.0.1", "spark.driver.extraJavaOptions": JAVA_OPTIONS}
    session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def rows(spark):
    random = np.random.default_rng(0)
    labels = random.integers(0, 3, 200)
    features = random.normal(size=(200, 4)) + np.eye(4)[labels]
    table = [(float(label), Vectors.dense(x), 1.0 + k % 3) for k, (label, x) in enumerate(zip(labels, features))]
    return spark.createDataFrame(table, ["label", "features", "weight"]).cache()
