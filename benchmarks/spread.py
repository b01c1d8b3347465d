"""How far a run could spread over a cluster, read from Spark's event log of a run on 64 partitions.

The work is the time in all tasks, and on the driver while none ran. The span is what no number of cores shortens: that
time on the driver, and the longest task of each stage. Spark's own start counts in neither.
"""

import json
import tempfile
from collections import defaultdict
from pathlib import Path

from graphs import graph
from harness import OUT, launch, needs
from pde import cavity_mesh
from shapes import clicks, table


def events_by_kind(folder):
    kinds = defaultdict(list)
    for log in Path(folder).glob("[!.]*"):
        for line in log.read_text().splitlines():
            event = json.loads(line)
            kinds[event["Event"].removeprefix("SparkListener")].append(event)
    return kinds


def covered(intervals):
    """The length of a union of intervals."""
    length = reached = 0
    for begin, end in sorted(intervals):
        length += max(reached, end) - max(reached, begin)
        reached = max(reached, end)
    return length


def measure(arguments):
    with tempfile.TemporaryDirectory() as folder:
        log = {"enabled": "true", "dir": folder, "compress": "false", "rolling.enabled": "false"}
        settings = ["spark.default.parallelism=64", *(f"spark.eventLog.{key}={value}" for key, value in log.items())]
        wall, _ = launch([*arguments, *OUT, *(word for setting in settings for word in ("--conf", setting))], "12g")
        events = events_by_kind(folder)
    stages = defaultdict(list)
    for task in events["TaskEnd"]:
        info = task["Task Info"]
        stages[task["Stage ID"]].append((info["Launch Time"] / 1000, info["Finish Time"] / 1000))
    tasks = [interval for stage in stages.values() for interval in stage]
    start = (events["BlockManagerAdded"][0]["Timestamp"] - events["ApplicationStart"][0]["Timestamp"]) / 1000
    driver = wall - start - covered(tasks)
    metrics = [task["Task Metrics"] for task in events["TaskEnd"] if "Task Metrics" in task]
    return {
        "work": driver + sum(end - begin for begin, end in tasks),
        "span": driver + sum(max(end - begin for begin, end in stage) for stage in stages.values()),
        "jobs": len(events["JobStart"]),
        "stages": len(stages),
        "driver": sum(some["Result Size"] for some in metrics),
        "shuffled": sum(some["Shuffle Write Metrics"]["Shuffle Bytes Written"] for some in metrics),
    }


@needs("approx-chol", "gmsh")
def span():
    """The better of two runs, since the first can be much slower."""
    workloads = {
        "`s-laplace` on a 4096² grid": ["solve", "s-laplace", "--grid", 4096],
        "the same on the mesh of `cavity`": ["solve", "s-laplace", "--mesh", cavity_mesh()],
        "`streets` with four million nodes, under `resident`": [*graph("streets", 4_000_000)[-1], "--engine", "resident"],
        "a million hashed clicks": ["fit", table(clicks)[2], "--no-standardize", "--subdomains", 64],
    }
    rows = []
    for name, arguments in workloads.items():
        best = min((measure(arguments) for _ in range(2)), key=lambda run: run["span"])
        rows.append(
            {
                "Workload": name,
                "Work": f"{best['work']:.0f} s",
                "Span": f"{best['span']:.1f} s",
                "Jobs": best["jobs"],
                "Stages": best["stages"],
                "To the driver": f"{best['driver'] / 1e6:,.0f} MB",
                "Shuffled": f"{best['shuffled'] / 1e6:,.0f} MB",
            }
        )
    return rows


BENCHMARKS = {"span": span}
