"""Generalised linear models beside glum, and cross-validation beside R's glmnet."""

import json
import subprocess
import time

import harness
import numpy as np


def skewed(random, levels, rows, decay):
    shares = np.arange(1, levels + 1.0) ** -decay
    return random.choice(levels, rows, p=shares / shares.sum())


def claims(rows, districts):
    """Counts of claims over an exposure, by four categories and three numbers. Each district lies in one of twenty provinces."""
    import pandas as pd

    random = np.random.default_rng(districts)
    district, make, engine = skewed(random, districts, rows, 0.5), skewed(random, 12, rows, 1), random.integers(0, 2, rows)
    numbers = {"size": random.integers(4, 16, rows), "age": random.integers(18, 90, rows), "malus": 50 + random.geometric(0.08, rows)}
    exposure = random.uniform(0.02, 1.4, rows).clip(None, 1).round(2)
    margin = 0.25 * random.normal(size=districts)[district] + 0.15 * random.normal(size=12)[make] + 0.1 * engine
    margin += 0.02 * (numbers["size"] + numbers["malus"]) - 0.005 * numbers["age"] - 3.1
    codes = {"district": district, "province": district % 20, "make": make, "engine": engine}
    categories = {name: pd.Categorical.from_codes(own, [f"{name[0]}{k:04}" for k in range(own.max() + 1)]) for name, own in codes.items()}
    return pd.DataFrame({**categories, **numbers, "exposure": exposure, "label": random.poisson(exposure * np.exp(margin))})


def assays(rows, columns):
    """A dense table whose neighbouring columns are correlated by 0.8, and of which thirty matter."""
    import pandas as pd

    random = np.random.default_rng(columns)
    x = random.normal(size=(columns, rows))
    for j in range(1, columns):
        x[j] = 0.8 * x[j - 1] + 0.6 * x[j]
    x = x.round(3)
    label = random.normal(size=30) @ x[random.choice(columns, 30, replace=False)] + 3 * random.normal(size=rows)
    return pd.DataFrame(x.T).add_prefix("x").assign(label=label.round(3))


def saved(table, name):
    table.to_parquet(harness.WORK / f"{name}.parquet")
    return harness.WORK / f"{name}.parquet"


def objective(table, coefficients, penalty, share):
    """Half of the mean deviance plus the penalty, from coefficients by our names."""
    from scipy.special import xlogy

    y = table.label.to_numpy()
    margin = np.full(len(y), coefficients["(intercept)"])
    for name, column in table.drop(columns=["label", "exposure"], errors="ignore").items():
        if column.dtype == "category":
            margin += np.array([coefficients.get(f"{name}={level}", 0) for level in column.cat.categories])[column.cat.codes]
        elif coefficients[name]:
            margin += coefficients[name] * column.to_numpy()
    mean = table.exposure.to_numpy() * np.exp(margin) if "exposure" in table else margin
    loss = xlogy(y, y / mean) - y + mean if "exposure" in table else (y - mean) ** 2 / 2
    b = np.array([value for name, value in coefficients.items() if name != "(intercept)"])
    return loss.mean() + penalty * (share * abs(b).sum() + (1 - share) * b @ b / 2)


def ours(path, table, *options):
    import pandas as pd

    family = ["--family", "poisson", "--exposure", "exposure"] if "exposure" in table else ["--family", "gaussian"]
    run = harness.schwarz("fit", path, *family, "--no-standardize", *options, heap="6g", repeats=1 if "--cv" in options else 3)
    return run, pd.read_csv(harness.WORK / "run" / "coefficients.csv", index_col=0).coefficient.to_dict()


def beside_glum(name, table, penalty, share):
    """glum gets the loosest of its tolerances that reaches 1e-6, and the better of two runs at it."""
    from glum import GeneralizedLinearRegressor

    run, coefficients = ours(saved(table, name), table, "--reg-param", penalty, "--elastic-net", share)
    least = run["lower_bound"]
    rows = [{**harness.our_row("Schwarz", run, objective(table, coefficients, penalty, share) / least - 1), "Passes": run["passes"]}]
    x = table.drop(columns=["label", "exposure"], errors="ignore")
    extra = {"offset": np.log(table.exposure.to_numpy())} if "exposure" in table else {}

    def attempt(tolerance):
        model = GeneralizedLinearRegressor(
            family="poisson" if extra else "normal", alpha=penalty, l1_ratio=share, gradient_tol=tolerance, categorical_format="{name}={category}"
        )
        start = time.perf_counter()
        model.fit(x, table.label, **extra)
        seconds = time.perf_counter() - start
        return seconds, objective(table, {"(intercept)": model.intercept_, **dict(zip(model.feature_names_, model.coef_))}, penalty, share) / least - 1

    for tolerance in 10.0 ** np.arange(-2, -9, -1):
        seconds, error = attempt(tolerance)
        if error <= 1e-6:
            break
    return [*rows, harness.peer_row(f"glum, at {tolerance:.0e}", error, min(seconds, attempt(tolerance)[0]), run)]


GLMNET = """
suppressMessages(library(glmnet)); d <- read.csv(commandArgs(TRUE), stringsAsFactors = TRUE)
columns <- d[setdiff(names(d), c("label", "exposure"))]
x <- Matrix::sparse.model.matrix(~ 0 + ., columns, contrasts.arg = lapply(Filter(is.factor, columns), contrasts, FALSE, sparse = TRUE))
seconds <- system.time(fit <- cv.glmnet(x, d$label, offset = log(d$exposure), family = "poisson", nfolds = 5, standardize = FALSE,
  lambda = 10^seq(0, -6.5, by = -0.5)))[["elapsed"]]
cat(sprintf('{"seconds": %f, "deviance": %f, "penalty": %g}', seconds, min(fit$cvm), fit$lambda.min))
"""


@harness.needs("r-cran-glmnet")
def cvclaims():
    """glmnet is given a path as coarse as ours, in place of its hundred penalties."""
    table = claims(3_000_000, 250)
    run, _ = ours(saved(table, "claims"), table, "--elastic-net", 1, "--cv", 5)
    table.to_csv(harness.WORK / "claims.csv", index=False)
    (harness.WORK / "glmnet.R").write_text(GLMNET)
    peer = json.loads(subprocess.run(["Rscript", "glmnet.R", "claims.csv"], cwd=harness.WORK, check=True, stdout=subprocess.PIPE).stdout)
    seconds = run["seconds"]["solve"]
    return [
        {"Solver": "Schwarz", "Solve": f"{seconds:.1f} s", "Penalty": run["options"]["reg_param"], "Held-out deviance": f"{run['mean_deviance']:.5f}"},
        {"Solver": "cv.glmnet", "Solve": f"{peer['seconds']:.1f} s", "Penalty": peer["penalty"], "Held-out deviance": f"{peer['deviance']:.5f}", "Times ours": f"{peer['seconds'] / seconds:.1f}"},
    ]


BENCHMARKS = {
    "claims": harness.needs("glum")(lambda: beside_glum("claims", claims(3_000_000, 250), 1e-5, 1)),
    "districts": harness.needs("glum")(lambda: beside_glum("districts", claims(1_000_000, 5000), 1e-5, 0)),
    "assays": harness.needs("glum")(lambda: beside_glum("assays", assays(50_000, 1000), 1e-2, 1)),
    "cvclaims": cvclaims,
}
