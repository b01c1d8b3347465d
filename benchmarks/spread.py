"""How far a run could spread over a cluster, read from Spark's event log of a run on 64 partitions.

The work is the time in all tasks, and on the driver while none ran. The span is what no number of cores shortens: that
time on the driver, and the longest task of each stage. Spark's own start counts in neither.
"""

import json
import tempfile
from collections import defaultdict
from pathlib import Path

from harness import OUT, WORK, launch, needs
from programs import checkers, saved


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


def clicks(rows):
    """Fifteen hashed categorical columns with Zipf's frequencies, and about one click in a hundred."""
    import numpy as np

    path = WORK / f"clicks-{rows}.svm"
    if not path.exists():
        random, width = np.random.default_rng(0), 2**18
        weights = random.normal(0, 0.35, width)
        levels = np.geomspace(3, 1e5, 15).astype(int)
        table = np.column_stack([random.integers(0, width, count)[random.zipf(1.1, rows) % count] for count in levels])
        margins = weights[table].sum(1)
        labels = random.random(rows) < 1 / (1 + np.exp(5.2 + margins.mean() - margins))
        with path.open("w") as out:
            for label, row in zip(labels.tolist(), table.tolist(), strict=True):
                out.write(f"{label:d}" + "".join(f" {j + 1}:1" for j in sorted(set(row))) + "\n")
    return path


@needs("python3-scipy")
def span():
    """The better of two runs, since the first can be much slower."""
    workloads = {
        "`s-laplace` on a 4096² grid": ["solve", "s-laplace", "--grid", 4096],
        "`checkerboard`": ["qp", saved("checkerboard", checkers(1024))],
        "a million hashed clicks": ["fit", clicks(10**6), "--no-standardize", "--subdomains", 64],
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
