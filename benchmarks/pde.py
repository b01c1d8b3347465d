"""The benchmarks of `solve`. Every error is recomputed in NumPy from the answer that a side gave."""

import statistics
import subprocess

from harness import ROOT, WORK, launch, needs, schwarz

ACCURACY = 1e-8
S4_MINIMUM = -0.0746325669176592
SCORING = ("python3-meshio", "python3-scipy")
CAVITY = """SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Sphere(2) = {0.5, 0.5, 0.5, 0.25};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Mesh.MeshSizeMax = 0.016;
"""


def answer(exponent, source=1):
    """The energy on the last run's mesh, and that run's solution."""
    import meshio
    from energy import Energy

    mesh = meshio.read(WORK / "run" / "solution.vtu")
    return Energy(mesh.points, mesh.cells[0].data, exponent, source), mesh.point_data["u"]


def our_row(run, error):
    return {
        "Solver": "Schwarz",
        "Unknowns": f"{run['unknowns']:,}",
        "Iterations": run["iterations"],
        "Error": f"{error:.0e}",
        "Solve": f"{run['seconds']['solve']:.1f} s",
        "Whole command": f"{run['wall']:.1f} s",
        "Peak memory": f"{run['memory']:,.0f} MB",
    }


def against_petsc(arguments, minimum):
    """Each preconditioner gets the better of two tolerances for its linear solves."""
    import petsc_newton

    run = schwarz("solve", "s-laplace", *arguments, "--tolerance", ACCURACY)
    energy, u = answer(4)
    rows = [our_row(run, abs(energy.value(u) / minimum - 1))]
    for preconditioner in ("gamg", "hypre"):
        trials = [petsc_newton.minimise(energy, minimum, ACCURACY, preconditioner, rtol) for rtol in (1e-1, 1e-2)]
        u, seconds, steps = min(trials, key=lambda trial: trial[1])
        rows.append(
            {
                "Solver": f"Newton, PETSc {preconditioner}",
                "Iterations": steps,
                "Error": f"{abs(energy.value(u) / minimum - 1):.0e}",
                "Solve": f"{seconds:.1f} s",
                "Times ours": f"{seconds / run['seconds']['solve']:.1f}",
            }
        )
    return rows


@needs(*SCORING, "python3-petsc4py-real")
def s4():
    return against_petsc(["--grid", 1024], S4_MINIMUM)


def cavity_mesh():
    mesh = WORK / "cavity.msh"
    if not mesh.exists():
        (WORK / "cavity.geo").write_text(CAVITY)
        subprocess.run(["gmsh", "-3", "-algo", "hxt", "-v", "1", WORK / "cavity.geo"], check=True)
    return mesh


@needs(*SCORING, "python3-petsc4py-real", "gmsh")
def cavity():
    mesh = cavity_mesh()
    schwarz("solve", "s-laplace", "--mesh", mesh, "--tolerance", 1e-13, repeats=1)
    energy, u = answer(4)
    return against_petsc(["--mesh", mesh], energy.value(u))


@needs(*SCORING)
def dome():
    arguments = ["solve", "poisson", "--grid", 1024, "--source", 0, "--lower", "1-16*((x-0.5)^2+(y-0.5)^2)"]
    schwarz(*arguments, "--tolerance", 1e-13, repeats=1)
    energy, best = answer(2, source=0)
    run = schwarz(*arguments, "--tolerance", ACCURACY)
    return [our_row(run, abs(energy.value(answer(2, source=0)[1]) / energy.value(best) - 1))]


@needs()
def scaling():
    rows = []
    for grid, heap in ((1024, "512m"), (1820, "1600m"), (3240, "5g")):
        run = schwarz("solve", "s-laplace", "--grid", grid, "--tolerance", ACCURACY, heap=heap, repeats=1)
        row = {"Heap": heap, **our_row(run, run["error_estimate"])}
        rows.append({column: cell for column, cell in row.items() if column not in ("Solver", "Error")})
    return rows


@needs()
def startup():
    out = ["--out", WORK / "run", "--overwrite", "--quiet"]
    commands = {
        "`--help`": ["--help"],
        "`solve poisson --grid 64`": ["solve", "poisson", "--grid", 64, *out],
        "`solve s-laplace --grid 64`": ["solve", "s-laplace", "--grid", 64, *out],
        "`solve s-laplace` on the gear": ["solve", "s-laplace", "--mesh", ROOT / "datasets/samples/gear.msh", *out],
    }
    return [
        {"Command": name, "Whole command": f"{statistics.median(launch(arguments, '2g')[0] for _ in range(5)):.2f} s"}
        for name, arguments in commands.items()
    ]


BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (s4, cavity, dome, scaling, startup)}
