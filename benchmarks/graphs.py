"""Harmonic interpolation on graphs in tables, against SciPy's conjugate gradients with approx-chol or a diagonal."""

import os
import signal
import subprocess
import threading
import time
from pathlib import Path

import clusters
import numpy as np
import programs
from harness import WORK, needs, our_row, schwarz

NODES = 1_000_000
RANGE = 1e-4


def follows(nodes, rng):
    """Both ends of an edge are drawn by a power law, and weights span six orders."""
    popularity = np.cumsum(np.arange(1, nodes + 1) ** -0.75)
    ends = np.searchsorted(popularity, rng.random((2, 4 * nodes)) * popularity[-1])
    return *ends, 10 ** rng.uniform(-3, 3, 4 * nodes)


def nearest(nodes, rng):
    """Each of some clustered points in five dimensions is joined to its eight nearest, by a Gaussian kernel."""
    from scipy.spatial import KDTree

    points = 2 * rng.normal(size=(30, 5))[rng.integers(30, size=nodes)] + rng.normal(size=(nodes, 5))
    distances, others = KDTree(points).query(points, range(2, 10), workers=2)
    return np.arange(nodes).repeat(8), others.ravel(), np.exp(-4 * np.square(distances / distances.max(1, keepdims=True))).ravel()


def roads(nodes, rng):
    """Two thirds of the edges of a square grid, with log-normal weights."""
    side = round(nodes**0.5)
    first = np.tile(np.arange(side * side), 2)
    second = first + np.repeat([1, side], side * side)
    kept = (second < side * side) & ((second % side > 0) | (second - first == side)) & (rng.random(len(first)) < 0.67)
    return first[kept], second[kept], rng.lognormal(0, 3, kept.sum())


GRAPHS = {"social": follows, "neighbours": nearest, "streets": roads}


def graph(name, nodes):
    """The largest component of a graph, as its weights, its known nodes and their values, its ids, and the arguments of qp.

    The tables have large ids in no order, and their rows are shuffled.
    """
    import pandas as pd
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components

    rng = np.random.default_rng(0)
    first, second, weights = GRAPHS[name](nodes, rng)
    apart = first != second
    matrix = sparse.csr_matrix((weights[apart], (first[apart], second[apart])), (max(first.max(), second.max()) + 1,) * 2)
    matrix += matrix.T
    components = connected_components(matrix)[1]
    largest = components == np.bincount(components).argmax()
    matrix = matrix[largest][:, largest]
    size = matrix.shape[0]
    ids = 2**53 + 1009 * rng.permutation(size)
    known = rng.choice(size, size // 100, replace=False)
    values = rng.random(len(known)).round(3)
    edges, fixed = WORK / f"{name}-{nodes}.parquet", WORK / f"{name}-{nodes}-known.csv"
    if not fixed.exists():
        upper = sparse.triu(matrix).tocoo()
        order = rng.permutation(upper.nnz)
        table = pd.DataFrame({"source": ids[upper.row[order]], "target": ids[upper.col[order]], "weight": upper.data[order]})
        table.to_parquet(edges, index=False, row_group_size=200_000)
        pd.DataFrame({"id": ids[known], "value": values}).to_csv(fixed, index=False)
    return matrix, known, values, ids, ["qp", edges, "--laplacian", "--known", fixed]


def peer(a, b, make, exact, limit):
    """The seconds and the steps until the iterate is within the range's share of the exact one. Checking that is not timed."""
    from scipy.sparse.linalg import LinearOperator, cg

    begun = time.perf_counter()
    checks = []

    def check(x):
        now = time.perf_counter()
        error = np.abs(x - exact).max()
        checks.append(time.perf_counter() - now)
        if error <= RANGE or now - begun > limit:
            raise StopIteration(error)

    try:
        cg(a, b, M=LinearOperator(a.shape, make(a), dtype=float), rtol=0, callback=check)
    except StopIteration as stop:
        return time.perf_counter() - begun - sum(checks), len(checks), stop.value
    raise RuntimeError("conjugate gradients ended early")


@needs("approx-chol")
def graphs():
    """The peer gets the reduced matrix in the generator's order, and stops as soon as it is accurate, which it could not know."""
    import approx_chol
    import pandas as pd
    from scipy import sparse
    from scipy.sparse.linalg import LinearOperator, cg

    def diagonal(a):
        inverse = 1 / a.diagonal()
        return lambda r: inverse * r

    makers = {
        "approx-chol": lambda a: approx_chol.factorize(a).solve,
        "approx-chol, edges split in two": lambda a: approx_chol.factorize(a, approx_chol.Config(split=2)).solve,
        "a diagonal": diagonal,
    }
    rows = []
    for name in GRAPHS:
        weights, known, values, ids, arguments = graph(name, NODES)
        free = np.setdiff1d(np.arange(len(ids)), known)
        laplacian = (sparse.diags(weights.sum(1).A1) - weights).tocsr()[free]
        a, b = laplacian[:, free], -laplacian[:, known] @ values
        exact = cg(a, b, M=LinearOperator(a.shape, makers["approx-chol"](a), dtype=float), rtol=1e-13, maxiter=200)[0]
        run = schwarz(*arguments, heap="6g")
        ours = pd.read_parquet(WORK / "run" / "solution.parquet").set_index("id").value[ids[free]].to_numpy()
        found = {label: sorted(peer(a, b, make, exact, 30) for _ in range(1 if label == "a diagonal" else 3)) for label, make in makers.items()}
        label, (seconds, steps, _) = min(((label, runs[len(runs) // 2]) for label, runs in found.items() if runs[0][2] <= RANGE), key=lambda pair: pair[1])
        rows.append(
            {
                "Graph": f"`{name}`",
                "Edges": f"{weights.nnz // 2:,}",
                "Iterations": run["iterations"],
                "Error": f"{np.abs(ours - exact).max():.0e}",
                "Solve": f"{run['seconds']['solve']:.1f} s",
                "Whole command": f"{run['wall']:.1f} s",
                "Best peer": f"{label}, {steps} steps",
                "Its time": f"{seconds:.1f} s",
                "Times ours": f"{seconds / run['seconds']['solve']:.2g}",
            }
        )
    return rows


def kill_an_executor(ended):
    """Once there is a checkpoint, kills a child of the workers that this benchmark has started."""
    while not ended.wait(0.1):
        if list((WORK / "run").glob("checkpoint/*/checkpoint.json")):
            workers = (Path(clusters.ENVIRONMENT["CLUSTER_DIR"]) / "pids").read_text().split()[1:]
            children = subprocess.run(["pgrep", "-P", ",".join(workers)], capture_output=True, check=True).stdout.split()
            os.kill(int(children[-1]), signal.SIGKILL)
            return


@needs("approx-chol")
def streets():
    """Four million nodes on two executors and a driver of 600 MB. The second run loses an executor."""
    arguments = graph("streets", 4 * NODES)[-1]
    ended = threading.Event()
    with clusters.cluster():
        runs = {"undisturbed": clusters.submit(arguments)}
        threading.Thread(target=kill_an_executor, args=[ended]).start()
        try:
            runs["an executor is killed"] = clusters.submit([*arguments, "--checkpoint-every", 8])
        finally:
            ended.set()
    return [
        {**clusters.row(name, run), "Whole": f"{run['seconds']['total']:.0f} s", "Objective": run["objective"], "Warnings": len(run["warnings"])}
        for name, run in runs.items()
    ]


@needs("approx-chol", "ortools")
def networks():
    """A flow and a system with bounds that a driver of 600 MB cannot hold, and the same in a heap that can."""
    problems = {
        "linear flow": ["flow", programs.network(560)[0]],
        "`streets` with bounds": [*graph("streets", NODES)[-1], "--lower", 0, "--upper", 1, "--l1", 0.01],
    }
    with clusters.cluster():
        runs = {name: clusters.submit(arguments) for name, arguments in problems.items()}
    whole = {name: schwarz(*arguments, heap="8g", repeats=1) for name, arguments in problems.items()}
    return [
        {**clusters.row(name, run), "Objective": run["objective"], "On the driver": f"{whole[name]['seconds']['solve']:.1f} s", "Its objective": whole[name]["objective"]}
        for name, run in runs.items()
    ]


@needs("approx-chol")
def graph_tenfold():
    run = schwarz(*graph("streets", 10 * NODES)[-1], heap="17g", repeats=1)
    return [{"Nodes": f"{run['unknowns']:,}", **our_row("`streets`", run, run["solution_error"])}]


BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (graphs, streets, networks, graph_tenfold)}
