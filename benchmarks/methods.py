"""The benchmarks of the asynchronous method, typed energies, the nodal decomposition and sweeps."""

import json
import subprocess

from harness import OUT, ROOT, TUNED, WORK, launch, needs, our_row, schwarz, summary


def with_waits(arguments):
    """The launcher has no room for a plug-in on its classpath, so this starts Java itself."""
    classpath = f"{ROOT}/spark-job/target/schwarz.jar:{WORK}:" + (ROOT / "spark-job/target/spark.classpath").read_text()
    subprocess.run(["javac", "-proc:none", "-cp", classpath, "-d", WORK, ROOT / "benchmarks/Straggling.java"], check=True)
    java = ["java", f"@{ROOT}/config/jvm.options", *TUNED.split(), "-cp", classpath, "io.schwarz.internal.job.cli.Main"]
    options = ["--master", "local[8]", "--conf", "spark.plugins=Straggling", *OUT]
    subprocess.run(list(map(str, [*java, *arguments, *options])), check=True, capture_output=True)
    return summary()


@needs()
def stragglers():
    """On local[8]. The waits are added by a plug-in of Spark, so the product knows nothing of them."""
    problem = ["solve", "s-laplace", "--grid", 192, "--subdomains", "12x12", "--local-steps", 1, "--tolerance", 1e-8]
    rows = []
    for method in ("plain", "asynchronous", "auto"):
        runs = with_waits([*problem, "--method", method]), schwarz(*problem, "--method", method, cores=8, repeats=1)
        cells = [f"{run['seconds']['solve']:.1f} s, {run['iterations']} iterations" for run in runs]
        rows.append({"Method": f"`{method}`", "With waits": cells[0], "Without": cells[1]})
    return rows


@needs()
def typed():
    problems = {"built in": ["s-laplace"], "`--density`": ["quasilinear", "--density", "(ux^2+uy^2)^2/4"]}
    runs = {name: schwarz("solve", *problem, "--grid", 1024, "--tolerance", 1e-8) for name, problem in problems.items()}
    return [our_row(name, run, run["error_estimate"]) for name, run in runs.items()]


@needs()
def nodal():
    """Four large boxes, factorised or solved on nested grids."""
    problem = ["solve", "s-laplace", "--grid", 1024, "--subdomains", "2x2", "--tolerance", 1e-8, "--decomposition"]
    runs = {kind: schwarz(*problem, kind, heap="4g", repeats=1) for kind in ("overlapping", "nodal")}
    return [our_row(f"`{kind}`", run, run["error_estimate"]) for kind, run in runs.items()]


@needs()
def sweep():
    """Start-up is what a sweep of one tiny case takes."""
    options = ["--master", "local[2]", "--out", WORK / "sweep", "--overwrite", "--quiet", "--", "solve", "s-laplace"]
    startup = launch(["sweep", *options, "--grid", 2], "2g")[0]
    sources = ",".join(str(k) for k in range(1, 51))
    whole = launch(["sweep", "--vary", f"source={sources}", "--vary", "overlap=1,2,3,4", *options, "--grid", 128], "2g")[0]
    cases = [json.loads(file.read_text())["summary"] for file in (WORK / "sweep" / "cases").glob("*.json")]
    ideal = sum(case["seconds"]["solve"] for case in cases) / 2
    seconds = {"Solve time over cores": ideal, "Start-up": startup, "Whole command": whole}
    return [{"Cases": len(cases), **{name: f"{value:.1f} s" for name, value in seconds.items()}, "Ratio": f"{(whole - startup) / ideal:.2f}"}]


BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (stragglers, typed, nodal, sweep)}
