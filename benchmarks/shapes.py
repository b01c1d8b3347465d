"""Fits of every shape of table, against scikit-learn and MLlib, and the whole command against a script."""

import os
import shutil
import subprocess
import sys
import time
import warnings

import logistic
from harness import OUT, ROOT, WORK, launch, needs, schwarz

ACCURACY = 1e-6


def zipf(random, values, count):
    import numpy as np

    weights = np.arange(1, values + 1) ** -1.1
    return np.searchsorted(np.cumsum(weights) / weights.sum(), random.random(count))


def walk(random, rows, width, correlation):
    """Standard normal columns, each correlated with the one before."""
    from scipy.signal import lfilter

    noise = random.normal(size=(rows, width))
    noise[:, 1:] *= (1 - correlation**2) ** 0.5
    return lfilter([1], [1, -correlation], noise)


def drawn(random, margins):
    return (margins + random.logistic(size=len(margins)) > 0).astype(int)


def indicators(columns, width):
    import numpy as np
    from scipy import sparse

    rows = np.repeat(np.arange(len(columns)), columns.shape[1])
    return sparse.csr_matrix((np.ones(columns.size), (rows, columns.ravel())), shape=(len(columns), width))


def tall(random):
    x = walk(random, 2_000_000, 20, 0.95)
    y = drawn(random, x @ random.normal(0, 0.5, 20) - 1)
    return (x * 100 ** random.random(20) + 100 * random.random(20)).round(2), y


def nested(random):
    """300 cities in 40 states in 5 regions, and 4 plans."""
    import numpy as np

    city = zipf(random, 300, 40_000)
    x = indicators(np.column_stack([city, 300 + city % 40, 340 + city % 5, random.integers(345, 349, len(city))]), 349)
    return x, drawn(random, x @ random.normal(0, 0.4, 349) - 1)


def text(random):
    """Twenty topics, each with its own taste for 30,000 words; tf-idf."""
    import numpy as np
    from sklearn.feature_extraction.text import TfidfTransformer

    tastes = random.lognormal(0, 0.8, (20, 30_000)) / np.arange(1, 30_001) ** 1.05
    words = np.vstack([random.choice(30_000, (1000, 60), p=taste / taste.sum()) for taste in tastes])
    x = TfidfTransformer().fit_transform(indicators(words, 30_000))
    x.data = x.data.round(5)
    return x, ((np.arange(20_000) < 10_000) ^ (random.random(20_000) < 0.03)).astype(int)


def clicks(random):
    """Fifteen hashed categorical columns, and about one click in a hundred."""
    import numpy as np

    levels = np.geomspace(3, 1e5, 15).astype(int)
    x = indicators(np.column_stack([random.integers(0, 2**18, n)[zipf(random, n, 10**6)] for n in levels]), 2**18)
    margins = x @ random.normal(0, 0.35, 2**18)
    return x, drawn(random, margins - margins.mean() - 5.2)


def correlated(random):
    x = walk(random, 50_000, 300, 0.98).round(4)
    return x, drawn(random, x[:, random.choice(300, 15, replace=False)] @ random.normal(size=15))


def genes(random):
    x = (0.4 * random.normal(size=(200, 10)) @ random.normal(size=(10, 2000)) + random.normal(size=(200, 2000))).round(3)
    return x, drawn(random, x[:, :10] @ random.normal(size=10))


def embeddings(random):
    """200 classes of unit vectors, with a falling spectrum in a random basis."""
    import numpy as np
    from scipy.stats import ortho_group

    y = random.integers(0, 200, 10_000)
    x = random.normal(0, 0.45, (200, 128))[y] + random.normal(size=(10_000, 128))
    x = x * np.arange(1, 129) ** -0.75 @ ortho_group.rvs(128, random_state=random) + random.normal(0, 0.05, 128)
    return (x / np.linalg.norm(x, axis=1)[:, None]).round(5), y


def table(shape):
    """The features, the labels, and their file."""
    import numpy as np
    import tables

    x, y = shape(np.random.default_rng(0))
    if not isinstance(x, np.ndarray):
        return x, y, tables.saved(shape.__name__, x, y)
    path = WORK / f"{shape.__name__}.csv"
    if not path.exists():
        header = ",".join([*(f"x{j}" for j in range(x.shape[1])), "label"])
        np.savetxt(path, np.column_stack([x, y]), "%.9g", ",", header=header, comments="")
    return x, y, path


# The table, the penalty (or 1 / rows), whether it is L1, whether to standardise, and scikit-learn's best solver.
FITS = [
    (nested, None, False, True, None),
    (nested, 1e-8, False, True, None),
    (genes, 1e-2, True, True, None),
    (text, None, False, True, None),
    (tall, None, False, True, "newton-cholesky"),
    (correlated, 1e-3, True, True, "liblinear"),
    (embeddings, None, False, True, "lbfgs"),
    (clicks, None, False, False, "liblinear"),
]


def options(penalty, l1, standardize):
    return [*(["--reg-param", penalty] if penalty else []), *(["--elastic-net", 1] * l1), *(["--no-standardize"] * (not standardize))]


def objective(x, y, coefficients, intercepts, penalty, l1):
    import numpy as np
    from scipy.special import logsumexp

    margins = x @ coefficients + intercepts
    margins = np.column_stack([np.zeros(len(y)), margins]) if margins.shape[1] == 1 else margins
    loss = np.mean(logsumexp(margins, axis=1) - margins[np.arange(len(y)), y])
    return loss + penalty * (np.abs(coefficients).sum() if l1 else np.sum(coefficients**2) / 2)


def scikit_learn(x, y, penalty, l1, solver, minimum):
    """At the loosest tolerance that gets there. LIBLINEAR penalises the intercept, which a large scale makes harmless."""
    from sklearn.linear_model import LogisticRegression

    warnings.simplefilter("ignore")
    for digits in range(4, 20):
        model = LogisticRegression(C=1 / (penalty * len(y)), solver=solver, tol=10 ** (-digits / 2), max_iter=10_000, intercept_scaling=100)
        model.set_params(**({"penalty": "l1", "l1_ratio": 1} if l1 else {}))
        start = time.perf_counter()
        model.fit(x, y)
        seconds = time.perf_counter() - start
        error = objective(x, y, model.coef_.T, model.intercept_, penalty, l1) / minimum - 1
        if error <= ACCURACY:
            break
    return error, seconds


@needs("python3-scipy", "python3-sklearn")
def shapes():
    """The peer is given its features standardised already."""
    import numpy as np
    import sklearn

    rows = []
    for shape, penalty, l1, standardize, solver in FITS:
        x, y, path = table(shape)
        flags = options(penalty, l1, standardize)
        run = schwarz("fit", path, *flags, repeats=3 if solver else 1)
        ours = run["seconds"]["solve"]
        rows.append({"Table": " ".join(map(str, [shape.__name__, *flags])), "Solver": run["solver"], "Passes": run["passes"], "Ours": f"{ours:.1f} s"})
        if solver:
            found = np.genfromtxt(WORK / "run" / "coefficients.csv", delimiter=",", skip_header=1)[:, 1:]
            intercepts, coefficients, penalty = found[0], found[1:], penalty or 1 / len(y)
            if standardize:
                means, deviations = x.mean(0), x.std(0, ddof=1)
                x, intercepts, coefficients = (x - means) / deviations, intercepts + means @ coefficients, coefficients * deviations[:, None]
            x = x[:, : len(coefficients)]
            error, seconds = scikit_learn(x, y, penalty, l1, solver, run["lower_bound"])
            errors = f"{objective(x, y, coefficients, intercepts, penalty, l1) / run['lower_bound'] - 1:.0e}, {error:.0e}"
            rows[-1] |= {f"scikit-learn {sklearn.__version__}": f"{solver} {seconds:.1f} s", "Errors": errors, "Times ours": f"{seconds / ours:.1f}"}
    return rows


def java(program, *arguments):
    """What a program of this folder prints."""
    classpath = f"{ROOT}/spark-job/target/schwarz.jar:" + (ROOT / "spark-job/target/spark.classpath").read_text()
    # Spark's tasks cannot load the classes of a program that is run from its source.
    subprocess.run(["javac", "-proc:none", "-cp", classpath, "-d", WORK / "classes", ROOT / f"benchmarks/{program}.java"], check=True)
    command = ["java", f"@{ROOT}/config/jvm.options", "-Xmx6g", "-XX:+UseParallelGC", "-cp", f"{WORK}/classes:{classpath}", program]
    # Each task has a core already, and a threaded BLAS would slow MLlib down.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run([*command, *map(str, arguments)], check=True, capture_output=True, text=True, cwd=WORK, env=environment).stdout


def some_rows(shape):
    """At most 200,000 rows of a table, and their LIBSVM file."""
    import numpy as np
    from sklearn.datasets import dump_svmlight_file

    x, y = (part[:200_000] for part in shape(np.random.default_rng(0)))
    path = WORK / f"{shape.__name__}-some.libsvm"
    if not path.exists():
        dump_svmlight_file(x, y, str(path), zero_based=False)
    return x, y, path


@needs("python3-scipy", "python3-sklearn")
def estimators():
    """Both Estimators with the same Params and the default maxIter, each table at its penalty and at MLlib's default of 0."""
    cases = []
    for shape, penalty, l1, standardize, _ in FITS:
        _, y, path = some_rows(shape)
        cases += [f"{path},{weight},{l1:d},{standardize}" for weight in ([penalty] if penalty else [1 / len(y), 0])]
    return printed(java("Estimators", *cases))


def printed(text):
    """The rows of a table with tabs and a header."""
    lines = text.splitlines()
    return [dict(zip(lines[0].split("\t"), line.split("\t"), strict=True)) for line in lines[1:]]


@needs()
def linear_estimators():
    """Our two linear Estimators beside MLlib's, on half a million cached rows."""
    return printed(java("Estimators", "linear", 500_000))


@needs("python3-scipy", "python3-sklearn")
def folds():
    """Five folds and the last fit. The peers get our penalties, both cores and their default tolerances."""
    import numpy as np
    from sklearn.linear_model import LogisticRegressionCV
    from sklearn.model_selection import StratifiedKFold

    warnings.simplefilter("ignore")
    rows = []
    for shape in (nested, text, clicks, tall):
        x, y, path = some_rows(shape)
        dense = isinstance(x, np.ndarray)
        run = schwarz("fit", path, "--cv", 5)
        penalties = np.genfromtxt(WORK / "run" / "path.csv", delimiter=",", skip_header=1)[:, 0]
        peer = LogisticRegressionCV(Cs=1 / (penalties * 0.8 * len(y)), cv=StratifiedKFold(5, shuffle=True, random_state=0), scoring="neg_log_loss", n_jobs=2, max_iter=1000)
        start = time.perf_counter()
        peer.fit((x - x.mean(0)) / x.std(0) if dense else x, y)
        seconds = time.perf_counter() - start
        ours, theirs = map(float, java("Validators", path, dense).split())
        rows.append({"Table": shape.__name__, "Penalties": len(penalties), "fit --cv 5": f"{run['seconds']['solve']:.1f} s", "scikit-learn": f"{seconds:.1f} s"})
        rows[-1] |= {"Log-losses": f"{run['log_loss']:.4f}, {-peer.scores_[1].mean(0).max():.4f}", "Our Estimator": f"{ours:.1f} s", "CrossValidator": f"{theirs:.1f} s"}
    return rows


def measurements(random):
    """Six overlapping classes, by 40 correlated numbers."""
    x = walk(random, 12_000, 40, 0.8).round(3)
    return x, (x @ random.normal(0, 0.3, (40, 6)) + random.gumbel(size=(len(x), 6))).argmax(1)


def messages(random):
    """Eight classes, by twenty of 6,000 words."""
    x = indicators(zipf(random, 6000, 20 * 12_000).reshape(-1, 20), 6000) * 0.25
    return x, (x @ random.normal(0, 2, (6000, 8)) + random.gumbel(size=(x.shape[0], 8))).argmax(1)


@needs("python3-scipy", "wordnet-base")
def forms():
    """Both forms on Spark, as passes, jobs and seconds. The jobs are counted in Spark's event log, and include the reading."""
    log = WORK / "events"
    logged = ["--conf", "spark.eventLog.enabled=true", "--conf", f"spark.eventLog.dir={log}", "--conf", "spark.eventLog.compress=false"]
    fits = {
        "measurements": [table(measurements)[2]],
        "messages": [table(messages)[2], "--no-standardize", "--reg-param", 1e-4],
        "wordnet": [logistic.load("wordnet")[2], "--no-standardize", "--reg-param", 1e-5, "--tolerance", 1e-4],
    }
    rows = []
    for name, arguments in fits.items():
        for form in ("primal", "dual"):
            rows.append({"Table": name, "Form": form})
            for partitions in (1, 4, 64):
                shutil.rmtree(log, ignore_errors=True)
                log.mkdir()
                run = schwarz("fit", *arguments, "--form", form, "--subdomains", partitions, "--engine", "broadcast", *logged, heap="6g", repeats=1)
                jobs = sum(file.read_bytes().count(b'"SparkListenerJobStart"') for file in log.rglob("*") if file.is_file())
                rows[-1][f"On {partitions}"] = f"{run['passes']}, {jobs}, {run['seconds']['solve']:.1f} s"
    return rows


SCRIPT = """
import sys, joblib, warnings
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import LogisticRegression
warnings.simplefilter("ignore")
path, penalty, solver, iterations, out = sys.argv[1:]
x, y = load_svmlight_file(path)
x.indices, x.indptr = x.indices.astype("int32"), x.indptr.astype("int32")
x = x.toarray() if x.nnz > x.shape[0] * x.shape[1] / 4 else x
model = LogisticRegression(C=1 / (float(penalty) * len(y)), solver=solver, max_iter=int(iterations), tol=0, random_state=0)
joblib.dump(model.fit(x, y), out)
"""


@needs(*logistic.DATA, "python3-sklearn")
def whole():
    """From the file to the stored model. The script is given the fewest iterations that are accurate enough."""
    import numpy as np

    rows = []
    for name, (penalty, minimum, solver, _) in logistic.WORKLOADS.items():
        features, labels, path = logistic.load(name)
        ours = logistic.fit(path, penalty, "--no-standardize", repeats=3)
        iterations = logistic.scikit_learn(features, labels, penalty, minimum, solver)[2]
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", SCRIPT, *map(str, [path, penalty, solver, iterations, WORK / "model.joblib"])], check=True)
        seconds = time.perf_counter() - start
        rows.append({"Workload": name, "Ours": f"{ours['wall']:.1f} s", "Solve": f"{ours['seconds']['solve']:.1f} s", "Passes": ours["passes"]})
        rows[-1] |= {"Against": f"the script, {seconds:.1f} s", "Times ours": f"{seconds / ours['wall']:.1f}"}
    small, least = (
        np.median([launch([*arguments, *OUT], "2g")[0] for _ in range(3)])
        for arguments in (["fit", ROOT / "datasets/samples/crops.csv", "--label", "crop"], ["solve", "poisson", "--grid", 64, "--engine", "broadcast"])
    )
    return [*rows, {"Workload": "crops.csv", "Ours": f"{small:.1f} s", "Against": f"a small solve, {least:.1f} s", "Times ours": f"{least / small:.1f}"}]


BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (shapes, estimators, linear_estimators, folds, forms, whole)}
