"""The benchmarks of `denoise`. Objectives are recomputed in NumPy from the images."""

import subprocess
import time

from harness import ROOT, WORK, needs, our_row, peer_row, schwarz

WEIGHT = 0.1


def noisy(name, repeats):
    """One of scikit-image's photographs, tiled, with noise."""
    import numpy as np
    import skimage.data

    path = WORK / f"{name}-{repeats}.npy"
    if not path.exists():
        photograph = getattr(skimage.data, name)() / 255
        tiled = np.tile(photograph, (repeats, repeats, 1)[: photograph.ndim])
        np.save(path, (tiled + 0.1 * np.random.default_rng(0).standard_normal(tiled.shape)).astype("f4"))
    return path


def objective(u, f):
    import numpy as np

    u = u.astype("f8")
    slopes = np.sqrt(sum(np.diff(u, axis=axis, append=u.take([-1], axis)) ** 2 for axis in range(u.ndim - is_colour(u))))
    return np.sum((u - f) ** 2) / 2 + WEIGHT * slopes.sum()


def is_colour(image):
    return image.shape[2:] == (3,)


def against_scikit_image(path, tolerances, steps):
    """The errors are from our best lower bound. The peer gets the steps that the error of 1e-4 takes."""
    import numpy as np
    from skimage.restoration import denoise_tv_chambolle

    f, runs = np.load(path), {}
    for tolerance in tolerances:
        run = schwarz("denoise", path, "--tolerance", tolerance, heap="1g", repeats=3 if tolerance == 1e-4 else 1)
        runs[tolerance] = {**run, "recomputed": objective(np.load(WORK / "run" / "denoised.npy"), f)}
    bound = max(run["lower_bound"] for run in runs.values())
    start = time.perf_counter()
    u = denoise_tv_chambolle(f, weight=WEIGHT, eps=0, max_num_iter=steps, channel_axis=2 if is_colour(f) else None)
    seconds = time.perf_counter() - start
    rows = [our_row(f"Schwarz to {t:.0e}", run, run["recomputed"] / bound - 1) for t, run in runs.items()]
    return [*rows, peer_row(f"scikit-image, {steps:,} steps", objective(u, f) / bound - 1, seconds, runs[1e-4])]


@needs("python3-skimage")
def camera():
    return against_scikit_image(noisy("camera", 4), (1e-3, 1e-4, 1e-6), 1300)


@needs("python3-skimage")
def colour():
    return against_scikit_image(noisy("astronaut", 2), (1e-4,), 1200)


def balls(side):
    """A cube of overlapping balls, with noise."""
    import numpy as np

    path, random = WORK / f"balls-{side}.npy", np.random.default_rng(0)
    z, y, x = np.ogrid[0 : 1 : side * 1j, 0 : 1 : side * 1j, 0 : 1 : side * 1j]
    clean = sum(np.float32(0.25) * ((z - c) ** 2 + (y - b) ** 2 + (x - a) ** 2 < 0.03) for a, b, c in random.random((12, 3)))
    np.save(path, clean + 0.1 * random.standard_normal(clean.shape, "f4"))
    return path


@needs("python3-skimage")
def volume():
    return against_scikit_image(balls(96), (1e-4, 1e-5), 3000)


@needs("python3-skimage")
def weights():
    runs = {weight: schwarz("denoise", noisy("camera", 4), "--weight", weight, heap="1g") for weight in (0.1, 1)}
    return [our_row(f"`--weight {weight}`", run, run["error_estimate"]) for weight, run in runs.items()]


@needs("python3-skimage")
def megapixels():
    rows = []
    for repeats, heap in ((4, "1g"), (13, "8g")):
        run = schwarz("denoise", noisy("camera", repeats), heap=heap, repeats=1)
        rows.append({"Heap": heap, **our_row(f"{run['unknowns'] / 1e6:.1f} megapixels", run, run["error_estimate"])})
    return rows


@needs("python3-skimage")
def voxels():
    run = schwarz("denoise", balls(208), heap="8g", repeats=1)
    return [our_row("208³", run, run["error_estimate"])]


@needs()
def kernel():
    command = ["java", f"@{ROOT}/config/jvm.options", "-cp", ROOT / "spark-job/target/schwarz.jar"]
    times = subprocess.run([*command, ROOT / "benchmarks/FistaSpeed.java"], check=True, capture_output=True).stdout.split()
    names = ("SIMD, single", "SIMD, double", "scalar, single")
    return [{"Kernel": name, "A pixel and step": f"{float(ns):.1f} ns"} for name, ns in zip(names, times)]


BENCHMARKS = {benchmark.__name__: benchmark for benchmark in (camera, colour, volume, weights, megapixels, voxels, kernel)}
