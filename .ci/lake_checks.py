"""Fits real Delta and Iceberg tables on a standalone cluster on loopback, and Parquet as other libraries write it."""

import csv
import datetime
import json
import math
import os
import random
import subprocess
import tempfile
import unittest
import uuid
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

ROOT = Path(__file__).resolve().parent.parent
LOOPBACK = ROOT / "cluster" / "loopback"
QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
# A quarter of the rows with x = 0 have the label 1, and three quarters of those with x = 1.
X, LABEL = [0] * 20 + [1] * 20, [1] * 5 + [0] * 15 + [1] * 15 + [0] * 5
SLOPE = 2 * math.log(3)


class Checks(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        cls.environment = {**os.environ, "JAVA_OPTS": QUICK, "CLUSTER_DIR": str(cls.folder / "cluster")}
        cls.environment["PORT"] = str(random.randrange(20000, 30000))

    def call(self, *command, code=0):
        done = subprocess.run(list(map(str, command)), env=self.environment, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(code, done.returncode, done.stderr[-3000:])
        return done.stderr

    def schwarz(self, *arguments, out="fit", code=0):
        return self.call(ROOT / "schwarz", *arguments, "--quiet", "--overwrite", "--out", out, code=code)

    def column(self, file, name):
        with open(self.folder / file) as lines:
            return [row[name] for row in csv.DictReader(lines)]

    def assert_slope(self):
        self.assertAlmostEqual(SLOPE, float(self.column("fit/coefficients.csv", "1")[1]), 5)
        self.assertEqual(40, json.loads((self.folder / "fit/summary.json").read_text())["rows"])


class Lakehouse(Checks):
    def test_deleted_and_updated_rows_count_as_they_stand(self):
        self.addCleanup(subprocess.run, [LOOPBACK, "stop"], env=self.environment)
        self.call(LOOPBACK, "start", "4.0.5+lake")
        jars = ROOT / "cluster/target/spark-4.0.5+lake/jars"
        settings = [
            "spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension,org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
            "spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog",
            "spark.sql.catalog.lake=org.apache.iceberg.spark.SparkCatalog",
            "spark.sql.catalog.lake.type=hadoop",
            f"spark.sql.catalog.lake.warehouse={self.folder}/lake",
            "spark.databricks.delta.snapshotPartitions=1",
            "spark.sql.shuffle.partitions=2",
        ]
        # Both formats are told to leave the old rows in their files, and to mark them in others.
        tables = {
            f"delta.`{self.folder}/delta`": "delta TBLPROPERTIES ('delta.enableDeletionVectors' = 'true')",
            "lake.shop.orders": "iceberg TBLPROPERTIES ('write.delete.mode' = 'merge-on-read', 'write.update.mode' = 'merge-on-read')",
        }
        rows = ", ".join(f"({k}, {x}, {1 - y if k < 10 else y})" for k, (x, y) in enumerate(zip(X + [0] * 9, LABEL + [1] * 9)))
        statements = [
            statement
            for name, kind in tables.items()
            for statement in (
                f"CREATE TABLE {name} USING {kind} AS SELECT * FROM VALUES {rows} AS t(k, x, label)",
                f"DELETE FROM {name} WHERE k >= 40",
                f"UPDATE {name} SET label = 1 - label WHERE k < 10",
            )
        ]
        (self.folder / "make.sql").write_text("\n".join(statements))
        local = ["spark.ui.enabled=false", "spark.driver.host=127.0.0.1", "spark.driver.bindAddress=127.0.0.1"]
        java = ["java", f"@{ROOT}/config/jvm.options", *QUICK.split(), *(f"-D{one}" for one in settings + local)]
        self.call(*java, "-cp", f"{jars}/*", ROOT / ".ci/Sql.java", "make.sql")

        options = ["--ignore", "k", "--reg-param", 0, "--checkpoint-every", 1, *(f"--conf={one}" for one in settings)]
        own_jars = ",".join(str(jar) for pattern in ("delta-*", "iceberg-*") for jar in jars.glob(pattern))
        delta, iceberg = (f"table:{name}" for name in tables)
        self.schwarz("fit", delta, *options, "--conf", f"spark.jars={own_jars}")
        self.assert_slope()
        submit = [LOOPBACK, "submit", "--conf", f"spark.executor.extraJavaOptions={QUICK}", ROOT / "spark-job/target/schwarz.jar"]
        self.call(*submit, "fit", iceberg, *options, "--overwrite", "--out", "fit")
        self.assert_slope()
        for folder in ("delta", "lake/shop/orders/data"):
            self.assertIn("table:", self.schwarz("fit", folder, code=2))


class ParquetTypes(Checks):
    def write(self, name, **columns):
        pq.write_table(pa.table({**columns, "label": LABEL}), self.folder / name)

    def test_durations_in_any_unit_and_uuids(self):
        keys = [uuid.UUID(int=0xF00D << 112 | k) for k in range(40)]
        (self.folder / "waits").mkdir()
        days = [datetime.timedelta(days=x) for x in X]
        self.write("wait", wait=pa.array(days, pa.duration("ns")))
        for unit in ("s", "ms", "us"):
            self.write(f"waits/{unit}", wait=pa.array(days, pa.duration(unit)), key=pa.array([key.bytes for key in keys], pa.uuid()))
        select = f"SELECT * REPLACE (to_seconds(wait) AS wait) FROM read_parquet('{self.folder}/waits/s')"
        duckdb.sql(f"COPY ({select}) TO '{self.folder}/waits/x' (FORMAT parquet)")
        self.schwarz("fit", "wait", "--reg-param", 0)
        self.assert_slope()
        self.schwarz("predict", "fit", "waits", "--keep", "key", out="scores")
        self.assertEqual([0.25 + x / 2 for x in X] * 4, [round(float(p), 5) for p in self.column("scores/predictions.csv", "p_1")])
        self.assertEqual(list(map(str, keys)) * 4, self.column("scores/predictions.csv", "key"))
        self.write("plain", wait=X)
        self.assertIn("durations", self.schwarz("predict", "fit", "plain", out="scores", code=2))

    def test_a_type_that_is_newer_than_our_parquet_stops_a_run_only_if_it_is_used(self):
        self.write("groups", x=X)
        select = f"SELECT *, 'POINT(1 2)'::GEOMETRY AS place, x::VARIANT AS anything FROM read_parquet('{self.folder}/groups')"
        duckdb.sql(f"COPY ({select}) TO '{self.folder}/new' (FORMAT parquet, GEOPARQUET_VERSION 'V2')")
        self.assertIn("GEOMETRY", self.schwarz("fit", "new", "--ignore", "anything", code=2))
        self.assertIn("VARIANT", self.schwarz("fit", "new", "--ignore", "place", code=2))
        self.schwarz("fit", "new", "--features", "x", "--reg-param", 0)
        self.assert_slope()


if __name__ == "__main__":
    unittest.main()
