"""The benchmarks of `fit`. Objectives are recomputed in NumPy from coefficients; MLlib's come from its log."""

import re
import subprocess
import time
import warnings

from harness import ROOT, WORK, needs, schwarz

ACCURACY = 1e-4
DATA = ("python3-scipy", "dataset-fashion-mnist", "wordnet-base")
# The penalty, the minimum without standardisation, scikit-learn's best solver, and the lead over MLlib to check.
WORKLOADS = {"fashion": (1e-4, 0.37947707844, "newton-cg", 50), "wordnet": (1e-5, 1.42178441255, "sag", 30)}


def load(name):
    import tables

    features, labels = getattr(tables, name)()
    return features, labels, tables.saved(name, features, labels)


def objective(features, labels, coefficients, intercepts, penalty):
    import numpy as np
    from scipy.special import logsumexp

    margins = features @ coefficients + intercepts
    loss = logsumexp(margins, axis=1) - margins[np.arange(len(labels)), labels]
    return loss.mean() + penalty / 2 * np.sum(coefficients**2)


def fit(path, penalty, *options, tolerance=ACCURACY, repeats=1):
    return schwarz("fit", path, "--reg-param", penalty, "--tolerance", tolerance, *options, repeats=repeats)


def our_row(label, run, error):
    return {
        "Solver": label,
        "Passes": run["passes"],
        "Error": f"{error:.0e}",
        "Solve": f"{run['seconds']['solve']:.1f} s",
        "Whole command": f"{run['wall']:.0f} s",
        "Peak memory": f"{run['memory']:,.0f} MB",
    }


def peer_row(label, error, seconds, ours):
    return {"Solver": label, "Error": f"{error:.0e}", "Solve": f"{seconds:.1f} s", "Times ours": f"{seconds / ours:.1f}"}


def scikit_learn(features, labels, penalty, minimum, solver):
    """The first run, of ever more iterations, that is accurate enough. Returns its error, seconds and iterations."""
    from sklearn.linear_model import LogisticRegression

    warnings.simplefilter("ignore")
    for iterations in range(13 if solver == "newton-cg" else 6, 100):
        model = LogisticRegression(C=1 / (penalty * len(labels)), solver=solver, max_iter=iterations, tol=0, random_state=0)
        start = time.perf_counter()
        model.fit(features, labels)
        seconds = time.perf_counter() - start
        error = objective(features, labels, model.coef_.T, model.intercept_, penalty) / minimum - 1
        if error <= ACCURACY:
            break
    return error, seconds, iterations


def mllib(path, width, penalty, standardize, minimum, limit):
    """Runs until it is accurate enough, or for `limit` seconds. Returns its error and seconds."""
    classpath = (ROOT / "spark-job/target/spark.classpath").read_text()
    command = ["java", f"@{ROOT}/config/jvm.options", "-Xmx2g", "-XX:+UseParallelGC", "-cp", classpath]
    arguments = [ROOT / "benchmarks/Mllib.java", path, width, penalty, standardize]
    error, start = float("inf"), None
    with subprocess.Popen([*command, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, cwd=WORK) as process:
        for line in process.stdout:
            start = time.perf_counter() if line.startswith("Fitting") else start
            if value := re.search(r"Val and Grad Norm: ([\d.]+)", line):
                error = float(value[1]) / minimum - 1
            if error <= ACCURACY or (start and time.perf_counter() - start > limit):
                break
        process.terminate()
        return error, time.perf_counter() - start


def against_scikit_learn(name):
    import numpy as np

    penalty, minimum, solver, _ = WORKLOADS[name]
    features, labels, path = load(name)
    rows, seconds = [], []
    for tolerance, repeats in ((ACCURACY, 3), (1e-6, 1)):
        run = fit(path, penalty, "--no-standardize", tolerance=tolerance, repeats=repeats)
        table = np.genfromtxt(WORK / "run" / "coefficients.csv", delimiter=",", skip_header=1)[:, 1:]
        error = objective(features, labels, table[1:], table[0], penalty) / minimum - 1
        rows.append(our_row(f"Schwarz to {tolerance:.0e}", run, error))
        seconds.append(run["seconds"]["solve"])
    return [*rows, peer_row(f"scikit-learn {solver}", *scikit_learn(features, labels, penalty, minimum, solver)[:2], seconds[0])]


@needs(*DATA, "python3-sklearn")
def fashion():
    return against_scikit_learn("fashion")


@needs(*DATA, "python3-sklearn")
def wordnet():
    return against_scikit_learn("wordnet")


def against_mllib(name, standardize):
    penalty, minimum, _, lead = WORKLOADS[name]
    features, _, path = load(name)
    if standardize:
        penalty = 0.1
        minimum = fit(path, penalty, tolerance=1e-7)["objective"]
    run = fit(path, penalty, *([] if standardize else ["--no-standardize"]))
    ours = run["seconds"]["solve"]
    theirs = mllib(path, features.shape[1], penalty, standardize, minimum, lead * ours)
    return [our_row("Schwarz", run, run["objective"] / minimum - 1), peer_row("MLlib", *theirs, ours)]


@needs(*DATA)
def fashion_mllib():
    return against_mllib("fashion", False)


@needs(*DATA)
def wordnet_mllib():
    return against_mllib("wordnet", False)


@needs(*DATA)
def standardized():
    return against_mllib("wordnet", True)


@needs(*DATA)
def rows():
    import tables

    features, labels = tables.fashion()
    paths = {count: tables.saved(f"fashion-{count}", features[:count], labels[:count]) for count in (6000, 20000)}
    runs = {count: fit(path, 1e-4, "--no-standardize") for count, path in {**paths, 60000: load("fashion")[2]}.items()}
    return [our_row(f"{count:,} rows", run, run["error_estimate"]) for count, run in runs.items()]


@needs(*DATA)
def wordnet_tenfold():
    """Every row ten times, with a tenth of the penalty."""
    path = WORK / "wordnet-tenfold.libsvm"
    path.write_bytes(load("wordnet")[2].read_bytes() * 10)
    run = schwarz("fit", path, "--reg-param", 1e-6, "--no-standardize", "--tolerance", ACCURACY, heap="12g", repeats=1)
    return [our_row("`wordnet`", run, run["error_estimate"])]


BENCHMARKS = {
    b.__name__: b
    for b in (fashion, wordnet, fashion_mllib, wordnet_mllib, standardized, rows, wordnet_tenfold)
}
