"""The benchmarks of `qp` and `flow`. Objectives are recomputed in NumPy from the answers."""

import time

from harness import WORK, needs, our_row, peer_row, schwarz

ACCURACY = 1e-8


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def saved(name, matrix):
    import scipy.io

    path = WORK / f"{name}.mtx"
    if not path.exists():
        scipy.io.mmwrite(path, matrix, precision=17, symmetry="symmetric" if matrix.shape[0] == matrix.shape[1] else "general")
    return path


def stiffness(cells, coefficient=lambda i, j: 1.0 + 0 * i):
    """Linear elements on a square grid, without its boundary. An edge has the mean of its two cells' coefficients."""
    import numpy as np
    import scipy.sparse as sp

    a = coefficient(*np.meshgrid(np.arange(cells), np.arange(cells)))
    difference, inner = sp.diags([1, -1], [0, -1], (cells, cells - 1)), sp.identity(cells - 1)
    along, across = sp.kron(inner, difference), sp.kron(difference, inner)
    weights = sp.diags(((a[1:] + a[:-1]) / 2).ravel()), sp.diags(((a[:, 1:] + a[:, :-1]) / 2).ravel())
    return (along.T @ weights[0] @ along + across.T @ weights[1] @ across).tocsr()


def checkers(cells):
    return stiffness(cells, lambda i, j: 1e4 ** ((i // 100 + j // 100) % 2))


def answer():
    import numpy as np

    return np.loadtxt(WORK / "run" / "solution.mtx", skiprows=2)


def until(error, solver):
    """Runs an iterative solver until its callback sees the accuracy. Returns the error and the solver's own seconds."""
    errors, spent, start = [], [0], time.perf_counter()

    def look(x):
        errors.append(errors[-1] if len(errors) % 10 else None)
        if errors[-1] is None:
            errors[-1], seconds = timed(lambda: error(x))
            spent[0] += seconds
        if errors[-1] <= ACCURACY:
            raise StopIteration

    try:
        solver(look)
    except StopIteration:
        pass
    return errors[-1], time.perf_counter() - start - spent[0]


def dome(cells):
    import numpy as np

    x, y = np.meshgrid(*[np.arange(1, cells) / cells] * 2)
    a, lower = stiffness(cells), (1 - 16 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)).reshape(-1, 1)
    files = saved(f"membrane-{cells}", a), "--rhs", saved(f"zero-{cells}", 0 * lower), "--lower", saved(f"dome-{cells}", lower)
    return a, lower.ravel(), ["qp", *files]


@needs("python3-scipy")
def membrane():
    import numpy as np
    from scipy.optimize import Bounds, minimize

    a, lower, arguments = dome(512)
    minimum = schwarz(*arguments, "--tolerance", 1e-13, repeats=1)["objective"]
    error = lambda x: abs(x @ (a @ x) / 2 / minimum - 1)
    run = schwarz(*arguments, "--tolerance", ACCURACY)
    energy = lambda x: (x @ (force := a @ x) / 2, force)
    settings = {"method": "L-BFGS-B", "bounds": Bounds(lower, np.inf), "options": {"ftol": 0, "gtol": 0}}
    peer = until(error, lambda look: minimize(energy, np.maximum(lower, 0), jac=True, callback=look, **settings))
    return [our_row("Schwarz", run, error(answer())), peer_row("SciPy, L-BFGS-B", *peer, run)]


def network(side):
    """A square grid with arcs both ways. Returns its file, its supplies, and the rows tail, head, capacity, cost."""
    import numpy as np

    random, nodes = np.random.default_rng(0), np.arange(side * side).reshape(side, side)
    ends = np.hstack([[nodes[:, :-1].ravel(), nodes[:, 1:].ravel()], [nodes[:-1].ravel(), nodes[1:].ravel()]])
    ends = np.hstack([ends, ends[::-1]])
    arcs = np.vstack([ends, random.integers(15, 40, ends.shape[1]), random.integers(1, 50, ends.shape[1])])
    supplies, count = np.zeros(side * side, int), 500 * side * side // 160**2
    supplies[random.permutation(side * side)[: 2 * count]] = [20] * count + [-20] * count
    return dimacs(f"roads-{side}", supplies, arcs)


def dimacs(name, supplies, arcs):
    lines = [f"p min {len(supplies)} {arcs.shape[1]}", *(f"n {i + 1} {s}" for i, s in enumerate(supplies.tolist()) if s)]
    path = WORK / f"{name}.min"
    path.write_text("\n".join([*lines, *(f"a {t + 1} {h + 1} 0 {u} {c}" for t, h, u, c in arcs.T.tolist()), ""]))
    return path, supplies, arcs


def flow_error(run, arcs, convex):
    import numpy as np

    flows = np.loadtxt(WORK / "run" / "flow.csv", delimiter=",", skiprows=1)[:, 2]
    return abs((arcs[3] @ flows + convex * flows @ flows / 2) / run["lower_bound"] - 1)


def clarabel_flow(supplies, arcs):
    """The cost of Clarabel's flow."""
    import clarabel
    import numpy as np
    import scipy.sparse as sp

    count = arcs.shape[1]
    balance = sp.csc_matrix((np.repeat([1.0, -1.0], count), (arcs[:2].ravel(), np.tile(np.arange(count), 2))))[1:]
    unit = sp.identity(count, format="csc")
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    cones = [clarabel.ZeroConeT(balance.shape[0]), clarabel.NonnegativeConeT(2 * count)]
    limits = np.concatenate([supplies[1:], np.zeros(count), arcs[2]])
    return clarabel.DefaultSolver(unit, 1.0 * arcs[3], sp.vstack([balance, -unit, unit], "csc"), limits, cones, settings).solve().obj_val


@needs("clarabel")
def roads():
    path, supplies, arcs = network(160)
    run = schwarz("flow", path, "--convex", 1)
    cost, seconds = timed(lambda: clarabel_flow(supplies, arcs))
    return [our_row("Schwarz", run, flow_error(run, arcs, 1)), peer_row("Clarabel", abs(cost / run["lower_bound"] - 1), seconds, run)]


def jobs(count):
    """Each job may go to nine workers, at a cost from 1 to 19. One of the nine makes a full assignment possible."""
    import numpy as np

    random = np.random.default_rng(0)
    workers = random.integers(0, count, (count, 9))
    workers[:, 0] = random.permutation(count)
    arcs = np.vstack([np.arange(count).repeat(9), count + workers.ravel(), np.ones(9 * count, int), random.integers(1, 20, 9 * count)])
    return dimacs(f"jobs-{count}", np.repeat([1, -1], count), arcs)


def against_or_tools(path, supplies, arcs, repeats):
    """Our flow must be whole and balanced, and our prices must leave no arc that could gain."""
    import numpy as np
    from ortools.graph.python import min_cost_flow

    run = schwarz("flow", path, repeats=repeats)
    flows = np.loadtxt(WORK / "run" / "flow.csv", delimiter=",", skiprows=1)[:, 2]
    prices = np.loadtxt(WORK / "run" / "prices.csv", delimiter=",", skiprows=1)[:, 1]
    gains = prices[arcs[0]] - prices[arcs[1]] - arcs[3]
    assert (flows == flows.round()).all() and (flows[gains < 0] == 0).all() and (flows == arcs[2])[gains > 0].all()
    assert (np.bincount(arcs[0], flows, len(supplies)) - np.bincount(arcs[1], flows, len(supplies)) == supplies).all()
    peer = min_cost_flow.SimpleMinCostFlow()
    peer.add_arcs_with_capacity_and_unit_cost(*arcs)
    peer.set_nodes_supplies(np.arange(len(supplies)), supplies)
    seconds = timed(peer.solve)[1]
    return [our_row("Schwarz", run, arcs[3] @ flows / peer.optimal_cost() - 1), peer_row("OR-Tools", 0, seconds, run)]


@needs("ortools")
def linear():
    return against_or_tools(*network(320), 3)


@needs("ortools")
def assignment():
    return against_or_tools(*jobs(200_000), 1)


@needs("python3-scipy")
def assignment_tenfold():
    runs = {count: schwarz("flow", jobs(count)[0], repeats=1) for count in (20_000, 200_000)}
    return [our_row(f"{count:,} jobs", run, run["error_estimate"]) for count, run in runs.items()]


def against_piqp(name, a, b, row, target, upper):
    """Minimises x'Ax / 2 - b'x for x from 0 to an upper bound, with one equality. PIQP gets its dense solver."""
    import numpy as np
    import piqp

    files = [saved(f"{name}-{part}", np.atleast_2d(values)) for part, values in (("rhs", b[:, None]), ("row", row), ("target", target))]
    run = schwarz("qp", saved(name, a), "--rhs", files[0], "--equal", *files[1:], "--lower", 0, "--upper", upper, heap="6g")
    solver = piqp.DenseSolver()
    limits = {"x_l": np.zeros(len(b)), "x_u": np.full(len(b), upper)}
    seconds = timed(lambda: (solver.setup(np.asfortranarray(a), -b, row[None], np.array([target]), **limits), solver.solve()))[1]
    ours, theirs = (x @ a @ x / 2 - b @ x for x in (answer(), solver.result.x))
    least = min(ours, theirs)
    return [our_row("Schwarz", run, abs(ours / least - 1)), peer_row("PIQP", abs(theirs / least - 1), seconds, run)]


@needs("piqp")
def svm(rows=1800):
    """The dual of a support vector machine with a Gaussian kernel."""
    import numpy as np
    from scipy.spatial.distance import cdist

    random = np.random.default_rng(0)
    x = random.normal(size=(rows, 10))
    y = np.sign(x[:, 0] * x[:, 1] + 0.3 * random.normal(size=len(x)))
    return against_piqp(f"svm-{rows}", np.exp(-cdist(x, x, "sqeuclidean") / 20) * np.outer(y, y), np.ones(len(y)), y, 0.0, 1.0)


@needs("piqp")
def portfolio(assets=5000):
    """Assets without short sales, whose covariance comes from 50 factors and is given as a dense matrix."""
    import numpy as np

    random = np.random.default_rng(0)
    loadings = random.normal(0.15 * (np.arange(50) == 0), 0.03, (assets, 50))
    covariance = loadings @ loadings.T + np.diag(random.uniform(0.01, 0.09, assets))
    return against_piqp(f"portfolio-{assets}", covariance, random.normal(0.005, 0.005, assets), np.ones(assets), 1.0, np.inf)


@needs("piqp")
def dense_tenfold():
    """Each dense program at two sizes, of which the second has ten times the entries."""
    sizes = ((svm, 1800), (svm, 5700), (portfolio, 1580), (portfolio, 5000))
    return [{"Program": program.__name__, "Unknowns": size, **row} for program, size in sizes for row in program(size)]


@needs("python3-scipy")
def tenfold():
    """Each workload at ten times its size, in up to ten times its heap."""
    commands = {
        "`checkerboard`": ["qp", saved("checkerboard-3240", checkers(3240))],
        "`membrane`": dome(1620)[2],
        "`roads`": ["flow", network(506)[0], "--convex", 1],
    }
    runs = {name: schwarz(*command, "--tolerance", ACCURACY, heap="8g" if "checker" in name else "17g", repeats=1) for name, command in commands.items()}
    return [our_row(name, run, run["error_estimate"]) for name, run in runs.items()]


BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (membrane, roads, linear, assignment, assignment_tenfold, svm, portfolio, dense_tenfold, tenfold)}
