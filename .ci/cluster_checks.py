"""Submits the jar to standalone clusters on loopback, and kills the executors and drivers that it has started."""

import json
import os
import random
import re
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
LOOPBACK = ROOT / "cluster" / "loopback"
JAR = ROOT / "spark-job" / "target" / "schwarz.jar"
SAMPLES = ROOT / "datasets" / "samples"
# These runs are short, and would spend their time compiling.
QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
EFFECTS = ["fit", SAMPLES / "careers.csv", "--family", "poisson", "--label", "absences", "--features", "overtime", "--fixed-effects", "year"]
EFFECTS += ["--random-effects", "worker", "--subdomains", 2, "--engine", "broadcast"]
GRAPH = ["qp", SAMPLES / "friends.csv", "--laplacian", "--known", SAMPLES / "friends-known.csv", "--engine", "resident", "--subdomains", 4]
DUAL_FIT = ["fit", SAMPLES / "crops.csv", "--label", "crop", "--form", "dual", "--subdomains", 2, "--tolerance", 0]


def history(folder):
    return [line.rsplit(",", 1)[0] for line in (folder / "history.csv").read_text().splitlines()]


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def wait_for(condition):
    deadline = time.time() + 150
    while not (found := condition()):
        if time.time() > deadline:
            raise TimeoutError
        time.sleep(0.002)
    return found


class Cluster:
    """What holds on every version of Spark."""

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        cls.environment = {**os.environ, "CLUSTER_DIR": str(cls.folder / "cluster"), "JAVA_OPTS": QUICK, "CORES": "2"}
        cls.environment["PORT"] = str(random.randrange(20000, 30000))
        cls.addClassCleanup(subprocess.run, [LOOPBACK, "stop"], env=cls.environment)
        subprocess.run([LOOPBACK, "start", cls.version], env=cls.environment, check=True, stdout=subprocess.DEVNULL)

    def start(self, name, *arguments, spark=()):
        sizes = ["--executor-cores", 1, "--total-executor-cores", 2, "--conf", f"spark.executor.extraJavaOptions={QUICK}"]
        command = [LOOPBACK, "submit", *sizes, *spark, JAR, *arguments, "--out", self.folder / name, "--quiet"]
        process = subprocess.Popen(
            list(map(str, command)), env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        self.addCleanup(process.kill)
        return process

    def finish(self, process, code=0):
        output = process.communicate(timeout=400)[0]
        self.assertEqual(code, process.returncode, output[-3000:])

    def submit(self, name, *arguments, spark=()):
        self.finish(self.start(name, *arguments, spark=spark))
        return self.folder / name

    def launch(self, name, *arguments):
        command = [ROOT / "schwarz", *arguments, "--master", "local[2]", "--quiet", "--out", self.folder / name]
        subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
        return self.folder / name

    def test_solve_in_cluster_mode(self):
        arguments = ["solve", "s-laplace", "--grid", 96, "--engine", "resident"]
        mode = ["--deploy-mode", "cluster", "--driver-java-options", QUICK, "--conf", "spark.master.rest.enabled=false"]
        run = self.submit("solve", *arguments, spark=mode)
        # The submit returns once the driver has started.
        wait_for((run / "spark.log").exists)
        self.assertEqual(history(self.launch("solve-here", *arguments)), history(run))

    def test_fit_and_predict(self):
        arguments = ["fit", SAMPLES / "crops.csv", "--label", "crop", "--tolerance", 1e-10]
        fit, here = self.submit("fit", *arguments), self.launch("fit-here", *arguments)
        self.assertAlmostEqual(summary(here)["objective"], summary(fit)["objective"], delta=1e-10)
        scored = self.submit("predict", "predict", fit, SAMPLES / "crops.csv")
        expected = self.launch("predict-here", "predict", fit, SAMPLES / "crops.csv")
        self.assertEqual((expected / "predictions.csv").read_text(), (scored / "predictions.csv").read_text())

    def test_effects_are_written_by_tasks(self):
        arguments = [*EFFECTS, "--cluster", "worker"]
        fit, here = self.submit("effects", *arguments), self.launch("effects-here", *arguments)
        for name in ("inference.csv", "effects.csv", "model/schwarz-checksum.txt"):
            self.assertEqual((here / name).read_text(), (fit / name).read_text())

    def test_labels_are_propagated_by_tasks(self):
        run = self.submit("graph-whole", *GRAPH)
        self.assertEqual(history(self.launch("graph-whole-here", *GRAPH)), history(run))
        self.assertEqual(4, len(list((run / "solution.parquet").glob("*.parquet"))))

    def test_a_flow_stays_in_its_partitions_and_is_whole(self):
        (self.folder / "arcs.csv").write_text("tail,head,cost\nAnn,roof,1\nAnn,wall,2\nBo,roof,3\nBo,wall,4\n")
        (self.folder / "supplies.csv").write_text("id,supply\nAnn,1\nBo,1\nroof,-1\nwall,-1\n")
        run = summary(self.submit("flow", "flow", self.folder / "arcs.csv", "--supplies", self.folder / "supplies.csv", "--engine", "resident"))
        self.assertEqual(("interior-point", 5, 0), (run["solver"], run["objective"], run["violation"]))

    def test_denoise(self):
        for shape, tiles in (((150, 120), "2x4"), ((30, 20, 20), "2x1x2")):
            np.save(self.folder / "noise.npy", np.random.default_rng(0).random(shape))
            arguments = ["denoise", self.folder / "noise.npy", "--subdomains", tiles, "--engine", "resident"]
            there, here = self.submit(tiles, *arguments), self.launch(tiles + "-here", *arguments)
            np.testing.assert_array_equal(np.load(here / "denoised.npy"), np.load(there / "denoised.npy"))


class Spark35(Cluster, unittest.TestCase):
    version = "3.5.10"


class Spark43(Cluster, unittest.TestCase):
    version = "4.3.0"

    def executors(self):
        """The processes that our own Workers have started."""
        workers = (self.folder / "cluster" / "pids").read_text().split()[1:]
        return [int(pid) for pid in subprocess.run(["pgrep", "-P", ",".join(workers)], capture_output=True).stdout.split()]

    def checkpoints(self, name):
        return list((self.folder / name).glob("checkpoint/*/checkpoint.json"))

    def test_a_killed_executor_changes_nothing(self):
        grid = ["solve", "s-laplace", "--grid", 96, "--method", "momentum", "--tolerance", 0]
        commands = {"rows": DUAL_FIT, "panels": [*EFFECTS, "--tolerance", 0], "graph": [*GRAPH, "--tolerance", 0]}
        for name, command in {**commands, "resident": [*grid, "--engine", "resident"], "broadcast": grid}.items():
            with self.subTest(name):
                arguments = [*command, "--max-iterations", 20, "--checkpoint-every", 4]
                process = self.start(name, *arguments)
                wait_for(lambda: self.checkpoints(name) or process.poll() is not None)
                os.kill(max(self.executors()), signal.SIGKILL)
                self.finish(process)
                self.assertIn("Lost executor", (self.folder / name / "spark.log").read_text())
                self.assertEqual(history(self.launch(name + "-here", *arguments)), history(self.folder / name))

    def test_a_speculative_duplicate_changes_nothing(self):
        eager = {"speculation": "true", "speculation.multiplier": 0.01, "speculation.quantile": 0.5, "locality.wait": 0}
        eager |= {"speculation.interval": "2ms", "speculation.minTaskRuntime": "1ms", "speculation.efficiency.enabled": "false"}
        events = self.folder / "events"
        events.mkdir()
        eager |= {"eventLog.enabled": "true", "eventLog.dir": events, "eventLog.compress": "false"}
        arguments = [*DUAL_FIT, "--max-iterations", 8]
        run = self.submit("eager", *arguments, spark=[f"--conf=spark.{key}={value}" for key, value in eager.items()])
        self.assertTrue(any('"Speculative":true' in log.read_text() for log in events.rglob("events_*")))
        self.assertEqual(history(self.launch("eager-here", *arguments)), history(run))

    def test_a_decommissioned_executor_changes_nothing(self):
        arguments = ["solve", "s-laplace", "--grid", 96, "--method", "momentum", "--tolerance", 0, "--engine", "resident"]
        arguments += ["--max-iterations", 20, "--checkpoint-every", 4]
        switches = [f"--conf=spark.{name}decommission.enabled=true" for name in ("", "storage.")]
        process = self.start("leaving", *arguments, spark=switches)
        wait_for(lambda: self.checkpoints("leaving") or process.poll() is not None)
        os.kill(max(self.executors()), signal.SIGPWR)
        self.finish(process)
        self.assertIn("decommission", (self.folder / "leaving" / "spark.log").read_text().lower())
        self.assertEqual(history(self.launch("leaving-here", *arguments)), history(self.folder / "leaving"))

    def test_slabs_are_spread_evenly(self):
        np.save(self.folder / "large.npy", np.zeros((4096, 4096), "u1"))
        events = self.folder / "placements"
        events.mkdir()
        settings = {"executor.memory": "2g", "eventLog.enabled": "true", "eventLog.dir": events, "eventLog.compress": "false"}
        self.submit("spread", "denoise", self.folder / "large.npy", spark=[f"--conf=spark.{k}={v}" for k, v in settings.items()])
        lines = [json.loads(line) for log in events.rglob("events_*") for line in log.read_text().splitlines()]
        tasks = [line for line in lines if line["Event"] == "SparkListenerTaskEnd"]
        last = [task["Task Info"]["Executor ID"] for task in tasks if task["Stage ID"] == tasks[-1]["Stage ID"]]
        each = len(last) // 2  # follows the executors' memory
        self.assertGreater(each, 1)
        self.assertEqual(["0"] * each + ["1"] * each, sorted(last))

    def test_a_driver_killed_while_it_writes_a_checkpoint_resumes(self):
        arguments = ["solve", "s-laplace", "--grid", 96, "--method", "momentum", "--tolerance", 0, "--engine", "resident"]
        arguments += ["--max-iterations", 12, "--checkpoint-every", 2]
        process = self.start("killed", *arguments)
        wait_for(lambda: len(list((self.folder / "killed").glob("checkpoint/*"))) > len(self.checkpoints("killed")) == 1)
        process.kill()
        self.finish(process, -signal.SIGKILL)
        self.assertEqual([], summary(self.submit("killed", *arguments, "--resume"))["warnings"])
        self.assertEqual(history(self.launch("unbroken", *arguments)), history(self.folder / "killed"))

    def test_an_interrupt_leaves_a_checkpoint(self):
        arguments = ["solve", "poisson", "--grid", 96, "--method", "plain", "--tolerance", 0, "--max-iterations", 10**6]
        command = list(map(str, [ROOT / "schwarz", *arguments, "--out", self.folder / "interrupted"]))
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            self.assertIn("iteration", process.stderr.readline())
            process.terminate()
            self.assertTrue(re.search(r"Interrupted after iteration \d+", process.stderr.read()))
        self.assertEqual((143, 1), (process.returncode, len(self.checkpoints("interrupted"))))


if __name__ == "__main__":
    unittest.main()
