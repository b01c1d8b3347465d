"""The benchmarks of the engines, on separate executor processes and by Spark's own metrics."""

import contextlib
import csv
import os
import re
import shutil
import subprocess

import images
from harness import OUT, ROOT, TUNED, WORK, launch, needs, schwarz, summary

LOOPBACK = ROOT / "cluster" / "loopback"
ENVIRONMENT = {**os.environ, "CLUSTER_DIR": str(WORK / "cluster"), "MEMORY": "12g"}


@contextlib.contextmanager
def cluster():
    subprocess.run([LOOPBACK, "start", "4.3.0"], env=ENVIRONMENT, check=True, stdout=subprocess.DEVNULL)
    try:
        yield
    finally:
        subprocess.run([LOOPBACK, "stop"], env=ENVIRONMENT)


def submit(arguments, executors=2, driver="600m"):
    """The executors share 12 GB, and claim it as they start: a virtual machine may take seconds to map a gigabyte."""
    heap = f"{12 // executors}g"
    flags = TUNED.replace("UseParallelGC", "UseG1GC") + f" -Xms{heap} -XX:+AlwaysPreTouch"
    spark = ["--total-executor-cores", executors, "--executor-memory", heap, "--conf", f"spark.executor.extraJavaOptions={flags}"]
    command = [LOOPBACK, "submit", *spark, ROOT / "spark-job/target/schwarz.jar", *arguments, *OUT]
    environment = {**ENVIRONMENT, "JAVA_OPTS": f"-Xmx{driver} {TUNED}"}
    subprocess.run(list(map(str, command)), env=environment, check=True, capture_output=True)
    return summary()


def row(problem, run, **more):
    counts = {"Unknowns": f"{run['unknowns']:,}", "Iterations": run["iterations"]}
    return {"Problem": problem, "Engine": run["engine"], **more, **counts, "Solve": f"{run['seconds']['solve']:.1f} s"}


@needs("python3-skimage")
def outgrow():
    """Problems whose vectors a driver of 600 MB could not hold."""
    image = ["denoise", images.noisy("camera", 16)]
    volume = ["denoise", images.balls(320)]
    grid = ["solve", "s-laplace", "--grid", 4096, "--tolerance", 1e-8]
    with cluster():
        runs = [("8192² image", image, 2), ("8192² image", image, 1), ("4096² grid", grid, 2), ("320³ volume", volume, 2)]
        return [row(name, submit(arguments, count), Executors=count) for name, arguments, count in runs]


@needs("python3-skimage")
def engines():
    problems = {"`s4`": ["solve", "s-laplace", "--grid", 1024, "--tolerance", 1e-8], "`camera`": ["denoise", images.noisy("camera", 4)]}
    return [
        row(name, schwarz(*arguments, "--engine", engine, heap="3g", repeats=1))
        for name, arguments in problems.items()
        for engine in ("broadcast", "resident")
    ]


def totals(arguments, iterations):
    """The jobs of a run, and the bytes that its tasks returned."""
    events = WORK / "events"
    shutil.rmtree(events, ignore_errors=True)
    events.mkdir()
    log = [f"--conf=spark.eventLog.{setting}" for setting in ("enabled=true", "compress=false", f"dir={events}")]
    launch([*arguments, "--master", "local[2]", "--tolerance", 0, "--max-iterations", iterations, *log, *OUT], "3g")
    text = "".join(file.read_text() for file in events.rglob("events_*"))
    return text.count('"SparkListenerJobStart"'), sum(map(int, re.findall(r'"Result Size":(\d+)', text)))


@needs()
def traffic():
    rows = []
    for engine, grid in (("broadcast", 256), ("broadcast", 1024), ("resident", 256), ("resident", 1024)):
        arguments = ["solve", "poisson", "--grid", grid, "--engine", engine, "--method", "plain", "--levels", 1]
        (jobs, sent), (more_jobs, more_sent) = totals(arguments, 10), totals(arguments, 20)
        counts = {"Jobs": (more_jobs - jobs) / 10, "Bytes to the driver": f"{(more_sent - sent) // 10:,}"}
        rows.append({"Engine": engine, "Grid": f"{grid}²", **counts})
    return rows


@needs()
def jobs():
    """Jobs in each of the iterations 5 to 12 of every method, on two levels."""
    rows = []
    for engine in ("broadcast", "resident"):
        rows.append({"Jobs": engine})
        for method in ("plain", "momentum", "backtracking", "unified", "conjugate", "successive", "auto"):
            arguments = ["solve", "s-laplace", "--grid", 256, "--levels", 2, "--engine", engine, "--method", method]
            rows[-1][f"`{method}`"] = (totals(arguments, 12)[0] - totals(arguments, 4)[0]) / 8
    return rows


@needs()
def endurance():
    """Time and live heap over 2,000 iterations. A full collection every few seconds shows the heap."""
    rows = []
    for engine in ("broadcast", "resident"):
        arguments = ["solve", "poisson", "--grid", 128, "--engine", engine, "--method", "plain", "--levels", 1]
        arguments += ["--tolerance", 0, "--max-iterations", 2000, "--conf", "spark.cleaner.periodicGC.interval=5s", *OUT]
        environment = {**os.environ, "JAVA_OPTS": f"-Xmx500m -Xlog:gc:file={WORK}/gc.log"}
        subprocess.run(list(map(str, [ROOT / "schwarz", *arguments])), env=environment, check=True, capture_output=True)
        seconds = [float(line["seconds"]) for line in csv.DictReader((WORK / "run" / "history.csv").open())]
        live = re.findall(r"Pause Full \(System.gc\(\)\) \d+M->(\d+)M", (WORK / "gc.log").read_text())
        rows.append({"Engine": engine, **{f"{k + 1}–{k + 500}": f"{2 * (seconds[k + 500] - seconds[k]):.0f} ms" for k in range(0, 2000, 500)}})
        rows[-1] |= {"Heap halfway": f"{live[len(live) // 2]} MB", "Heap at the end": f"{live[-1]} MB"}
    return rows


BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (outgrow, engines, traffic, jobs, endurance)}
