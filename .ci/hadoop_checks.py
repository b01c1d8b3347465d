"""Submits the jar to real HDFS and YARN servers, and to S3A against a mock, all on loopback."""

import gzip
import json
import logging
import os
import random
import re
import signal
import subprocess
import tempfile
import threading
import time
import unittest
import urllib.request
from pathlib import Path

import boto3
import numpy as np
from moto.server import create_backend_app
from werkzeug.serving import make_server

ROOT = Path(__file__).resolve().parent.parent
LOOPBACK = ROOT / "cluster" / "loopback"
JAR = ROOT / "spark-job" / "target" / "schwarz.jar"
SAMPLES = ROOT / "datasets" / "samples"
# These runs are short, and would spend their time compiling.
QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
CLUSTER_MODE = ["--deploy-mode", "cluster"]
GRID = ["solve", "s-laplace", "--grid", 128, "--method", "momentum", "--tolerance", 0, "--engine", "resident"]
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def settings(values, prefix="spark."):
    return [f"--conf={prefix}{key}={value}" for key, value in values.items()]


def iterates(history):
    return [line.rsplit(",", 1)[0] for line in history.splitlines()]


def setUpModule():
    global FOLDER, ENVIRONMENT, HDFS, SITE
    FOLDER = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
    ENVIRONMENT = {**os.environ, "CLUSTER_DIR": str(FOLDER / "cluster"), "JAVA_OPTS": QUICK}
    unittest.addModuleCleanup(subprocess.run, [LOOPBACK, "stop"], env=ENVIRONMENT)
    HDFS = subprocess.run([LOOPBACK, "start", "yarn"], env=ENVIRONMENT, check=True, stdout=subprocess.PIPE, text=True).stdout.split()[-1]
    SITE = dict(re.findall("<name>(.*?)</name><value>(.*?)</value>", (FOLDER / "cluster/conf/core-site.xml").read_text()))


def here(*arguments):
    """The history of a run on two local cores."""
    command = [ROOT / "schwarz", *arguments, "--master", "local[2]", "--quiet", "--overwrite", "--out", FOLDER / "here"]
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
    return iterates((FOLDER / "here/history.csv").read_text())


class Submitting(unittest.TestCase):
    def environment(self):
        return ENVIRONMENT

    def start(self, *arguments, spark=()):
        usual = {"executor.extraJavaOptions": QUICK, "driver.extraJavaOptions": QUICK, "yarn.am.extraJavaOptions": QUICK}
        usual |= {"yarn.report.interval": "200ms", "executor.instances": 1, "executor.cores": 2}
        log = self.enterContext(tempfile.TemporaryFile("w+"))
        command = [LOOPBACK, "submit", *settings(usual), *spark, JAR, *arguments]
        process = subprocess.Popen(list(map(str, command)), env=self.environment(), stdout=log, stderr=log, cwd=FOLDER)
        self.addCleanup(process.kill)
        process.log = log
        return process

    def finish(self, process, code=0):
        process.wait(timeout=400)
        process.log.seek(0)
        output = process.log.read()
        self.assertEqual(code, process.returncode, output[-4000:])
        return output

    def submit(self, *arguments, spark=(), code=0):
        return self.finish(self.start(*arguments, spark=spark), code)


class Yarn(Submitting):
    @staticmethod
    def hdfs(path, operation, method="GET", data=None):
        url = f"http://{SITE['dfs.namenode.http-address']}/webhdfs/v1{path}?user.name={Path.home().owner()}&op={operation}"
        if data:
            url = json.load(DIRECT.open(urllib.request.Request(url + "&noredirect=true", method=method)))["Location"]
        return DIRECT.open(urllib.request.Request(url, data, {"Content-Type": "application/octet-stream"}, method=method)).read().decode()

    @classmethod
    def setUpClass(cls):
        for name in ("crops.csv", "gear.msh"):
            cls.hdfs(f"/in/{name}", "CREATE", "PUT", (SAMPLES / name).read_bytes())

    def summary(self, run):
        return json.loads(self.hdfs(f"/{run}/summary.json", "OPEN"))

    def attempts(self, output):
        """The folders of the logs of an application's masters."""
        return list(FOLDER.glob(f"cluster/yarn/*/*logDir*/{re.search(r'application_[0-9_]+', output)[0]}/container_*_000001"))

    def test_a_fit_in_client_mode_keeps_the_log_and_is_scored(self):
        output = self.submit("fit", "hdfs:///in/crops.csv", "--label", "crop", "--cv", 3, "--engine", "broadcast", "--out", "hdfs:///fit")
        self.assertIn("INFO DAGScheduler", output)
        self.assertIn("SparkContext", self.hdfs("/fit/spark.log", "OPEN"))
        self.assertGreater(self.summary("fit")["accuracy"], 0.8)
        self.submit("predict", "hdfs:///fit", "hdfs:///in/*.csv", "--format", "parquet", "--out", "hdfs:///scores", spark=CLUSTER_MODE)
        self.assertIn("part-00000.parquet", self.hdfs("/scores/predictions.parquet", "LISTSTATUS"))

    def test_a_mesh_that_does_not_converge_succeeds_once(self):
        arguments = ["solve", "s-laplace", "--mesh", "hdfs:///in/gear.msh", "--max-iterations", 2, "--engine", "threads"]
        (master,) = self.attempts(self.submit(*arguments, "--out", "hdfs:///mesh", spark=CLUSTER_MODE))
        self.assertEqual("iteration-limit", self.summary("mesh")["status"])
        self.assertIn("Not converged", (master / "stderr").read_text())
        self.assertEqual(1, len(self.attempts(self.submit("report", "hdfs:///mesh", spark=CLUSTER_MODE))))

    def test_a_result_that_would_go_with_the_container_is_refused(self):
        self.assertIn("Give --out on a file system that lasts", self.submit("solve", "poisson", "--grid", 8, spark=CLUSTER_MODE, code=1))

    def test_a_second_attempt_does_not_hide_bad_input(self):
        output = self.submit("fit", "hdfs:///in/crops.csv", "--out", "hdfs:///bad", spark=CLUSTER_MODE, code=1)
        self.assertIn("final status: FAILED", output)
        self.assertIn("Name one with --label", output[output.index("final status: FAILED") - 2000 :])

    def test_a_lost_master_goes_on_from_its_checkpoint(self):
        arguments = [*GRID, "--max-iterations", 30, "--checkpoint-every", 3]
        process = self.start(*arguments, "--out", "hdfs:///lost", spark=CLUSTER_MODE)
        while process.poll() is None and not self.has_checkpoint("lost"):
            time.sleep(0.1)
        # YARN records the process of each container that our own server has started.
        os.killpg(int(max(FOLDER.glob("cluster/yarn/**/*_01_000001.pid")).read_text()), signal.SIGKILL)
        self.assertEqual(2, len(self.attempts(self.finish(process))))
        self.assertIn("went on from its checkpoint", self.summary("lost")["warnings"][0])
        self.assertEqual(here(*arguments), iterates(self.hdfs("/lost/history.csv", "OPEN")))

    def has_checkpoint(self, run):
        try:
            return json.loads(self.hdfs(f"/{run}/checkpoint", "LISTSTATUS"))["FileStatuses"]["FileStatus"][0]["pathSuffix"] > "000000006"
        except (OSError, IndexError):
            return False

    def test_a_sweep_is_stored_and_queried(self):
        self.submit("sweep", "--vary", "reg-param=0.1,0.01", "--out", "hdfs:///sweep", "--", "fit", "hdfs:///in/crops.csv", "--label", "crop", spark=CLUSTER_MODE)
        self.assertIn("converged,2", self.submit("sql", "hdfs:///sweep", "SELECT status, count(*) FROM runs GROUP BY 1", "--csv", spark=["--master", "local"]))

    def test_dynamic_allocation_changes_no_bit(self):
        dynamic = {"enabled": "true", "maxExecutors": 3, "executorIdleTimeout": "1s", "cachedExecutorIdleTimeout": "2s"}
        spark = settings(dynamic, "spark.dynamicAllocation.") + settings({"executor.cores": 1, "speculation": "true"})
        arguments = [*GRID, "--max-iterations", 10]
        self.submit(*arguments, "--out", "hdfs:///dynamic", spark=spark)
        self.assertIn("split for 3 cores", self.summary("dynamic")["warnings"][0])
        self.assertEqual(here(*arguments, "--conf", "spark.default.parallelism=3"), iterates(self.hdfs("/dynamic/history.csv", "OPEN")))

    def test_a_checkpoint_that_may_not_be_read_is_not_damaged(self):
        command = ["solve", "poisson", "--grid", 16, "--engine", "threads", "--checkpoint-every", 1, "--out", f"{HDFS}/private"]
        subprocess.run(list(map(str, [ROOT / "schwarz", *command])), check=True, capture_output=True)
        self.hdfs("/private/checkpoint", "SETPERMISSION&permission=700", "PUT")
        stranger = {**os.environ, "HADOOP_USER_NAME": "stranger"}
        refused = subprocess.run(list(map(str, [ROOT / "schwarz", *command, "--resume"])), env=stranger, capture_output=True, text=True, check=False)
        self.assertEqual(2, refused.returncode)
        self.assertIn("permission denied", refused.stderr)


class ObjectStore(Submitting):
    served = 0

    @classmethod
    def setUpClass(cls):
        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        mock = create_backend_app("s3")

        def counting(request, respond):
            for chunk in mock(request, respond):
                cls.served += len(chunk) if "/in/" in request["PATH_INFO"] else 0
                yield chunk

        server = make_server("127.0.0.1", 0, counting, threaded=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        cls.addClassCleanup(server.shutdown)
        endpoint = f"http://127.0.0.1:{server.port}"
        cls.s3 = boto3.client("s3", "us-east-1", endpoint_url=endpoint, aws_access_key_id="made-up", aws_secret_access_key="made-up")
        cls.s3.create_bucket(Bucket="bucket")
        cls.addClassCleanup(cls.empty_the_bucket)
        keys = {"endpoint": endpoint, "endpoint.region": "us-east-1", "path.style.access": "true", "access.key": "made-up", "secret.key": "made-up"}
        keys["aws.credentials.provider"] = "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider"
        cls.keys = settings(keys, "spark.hadoop.fs.s3a.")

    @classmethod
    def empty_the_bucket(cls):
        """All mocks in this process share their objects."""
        for entry in cls.s3.list_objects(Bucket="bucket").get("Contents", []):
            cls.s3.delete_object(Bucket="bucket", Key=entry["Key"])

    def text(self, key):
        return self.s3.get_object(Bucket="bucket", Key=key)["Body"].read().decode()

    def test_a_table_is_read_about_once_with_the_keys_before_the_jar(self):
        rows = np.random.default_rng(0).normal(size=(20_000, 8))
        lines = "".join(",".join(map(str, row.tolist())) + f",{int(row[0] + row[1] ** 3 > 0)}\n" for row in rows).encode()
        header = b"a,b,c,d,e,f,g,h,label\n"
        parts = {"0.csv": header + 20 * lines, "1.csv.gz": gzip.compress(header + lines, 1) + gzip.compress(lines, 1)}
        for name, content in parts.items():
            self.s3.put_object(Bucket="bucket", Key=f"in/table/{name}", Body=content)
        type(self).served = 0
        self.submit("fit", "s3a://bucket/in/table", "--out", "s3a://bucket/fit", spark=self.keys)
        self.assertEqual(22 * 20_000, json.loads(self.text("fit/summary.json"))["rows"])
        self.assertLess(self.served, 1.1 * sum(map(len, parts.values())))
        self.assertIn("format", self.text("fit/model/schwarz-encoding.json"))

    def test_a_run_is_resumed_with_the_keys_after_the_jar(self):
        arguments = [*GRID, "--checkpoint-every", 2, "--out", "s3a://bucket/grid", *self.keys]
        self.submit(*arguments, "--max-iterations", 2)
        self.submit(*arguments, "--max-iterations", 5, "--resume")
        self.assertEqual(here(*GRID, "--max-iterations", 5), iterates(self.text("grid/history.csv")))
        self.assertIn("UnstructuredGrid", self.s3.get_object(Bucket="bucket", Key="grid/solution.pieces/from-000000.vtu")["Body"].read(200).decode())
        self.assertEqual([], [entry["Key"] for entry in self.s3.list_objects(Bucket="bucket", Prefix="grid")["Contents"] if "/." in entry["Key"]])

    def test_a_sweep_over_a_mesh(self):
        self.s3.put_object(Bucket="bucket", Key="in/gear.msh", Body=(SAMPLES / "gear.msh").read_bytes())
        spark = [*self.keys, "--master", "local[2]"]
        self.submit("sweep", "--vary", "overlap=1,2", "--out", "s3a://bucket/sweep", "--", "solve", "poisson", "--mesh", "s3a://bucket/in/gear.msh", spark=spark)
        self.assertIn("converged,2", self.submit("sql", "s3a://bucket/sweep", "SELECT status, count(*) FROM runs GROUP BY 1", "--csv", spark=spark))


class NewestObjectStore(ObjectStore):
    """The same on Spark 4.3, whose Hadoop reads S3 by another kind of stream."""

    test_a_sweep_over_a_mesh = None

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.own = {**ENVIRONMENT, "CLUSTER_DIR": str(FOLDER / "newest"), "PORT": str(random.randrange(20000, 30000))}
        cls.addClassCleanup(subprocess.run, [LOOPBACK, "stop"], env=cls.own)
        subprocess.run([LOOPBACK, "start", "4.3.0+s3"], env={**cls.own, "WORKERS": "1", "CORES": "2"}, check=True, stdout=subprocess.DEVNULL)

    def environment(self):
        return self.own

    def test_the_analytics_stream_may_be_chosen(self):
        self.s3.put_object(Bucket="bucket", Key="in/crops.csv", Body=(SAMPLES / "crops.csv").read_bytes())
        spark = [*self.keys, "--conf=spark.hadoop.fs.s3a.input.stream.type=analytics"]
        self.submit("fit", "s3a://bucket/in/crops.csv", "--label", "crop", "--out", "s3a://bucket/crops", spark=spark)
        self.assertEqual("converged", json.loads(self.text("crops/summary.json"))["status"])


if __name__ == "__main__":
    unittest.main()
