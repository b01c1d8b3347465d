"""What the notebooks share: running a sweep, querying it, and drawing curves."""

import io
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "runs" / "notebooks"
FOLDER.mkdir(parents=True, exist_ok=True)
plt.rcParams.update({"figure.dpi": 80, "axes.grid": True, "grid.alpha": 0.3, "legend.frameon": False})
plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False, "figure.constrained_layout.use": True})


def schwarz(*arguments):
    done = subprocess.run(["./schwarz", *map(str, arguments)], cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stdout + done.stderr)
    return done.stdout


def sweep(name, cases, *command, **lists):
    """Runs each case, a dictionary of options, with every combination of the lists."""
    options = [f"--vary={option}={','.join(map(str, values))}" for option, values in lists.items()]
    if cases:
        pd.DataFrame(cases, dtype=object).to_csv(FOLDER / f"{name}.csv", index=False)
        options += ["--cases", FOLDER / f"{name}.csv"]
    schwarz("sweep", *options, "--out", FOLDER / name, "--overwrite", "--quiet", "--", *command)


def sql(name, query):
    return pd.read_csv(io.StringIO(schwarz("sql", FOLDER / name, query, "--csv")))


def decay(axes, rows, by, title, floor=1e-9):
    """Draws the column `error` against `iteration`, with a curve for each value of a column."""
    for label, curve in rows.groupby(by, sort=False):
        shown = curve[curve.error.cummin().shift(fill_value=1) > floor]
        axes.semilogy(shown.iteration, shown.error.clip(lower=floor / 10), label=label)
    axes.set(title=title, xlabel="iteration", ylabel="error in the energy", ylim=(floor, None))
    axes.legend()
