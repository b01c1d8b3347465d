"""Starts the product as users do, by the launcher and by spark-submit, and opens its files with other programs."""

import json
import math
import os
import re
import shlex
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "spark-job" / "target"


def says_the_same(shown, printed):
    """Whether two lines agree to three digits. Times, counts of work, tiny errors and new folders' names differ between machines."""
    varying = r"[\d.]+ (s\b|iterations?|subdomains?)|[\d.]+e-\d+|runs/\S+"
    ours, theirs = (re.split(r"(\d+\.\d+)", re.sub(varying, "#", line).strip()) for line in (shown, printed))
    return ours[::2] == theirs[::2] and all(math.isclose(float(a), float(b), rel_tol=2e-3) for a, b in zip(ours[1::2], theirs[1::2]))


class LaunchChecks(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        subprocess.run([ROOT / "schwarz", "--version"], check=True)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="résumé ")))

    def run_here(self, *command, code=0, **environment):
        done = subprocess.run(command, cwd=self.folder, env={**os.environ, **environment}, capture_output=True, text=True)
        self.assertEqual(code, done.returncode, done.stdout + done.stderr)
        return done

    def summary(self, name):
        return json.loads((self.folder / name / "summary.json").read_text())

    def test_the_commands_in_the_docs_run(self):
        (self.folder / "datasets").symlink_to(ROOT / "datasets")
        pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
        blocks = [found for page in pages for found in re.findall(r"```sh\n([^`]*)```(?:\s*[^`#]*(?:prints|lines)[^`#]*```text\n([^`]*)```)?", page.read_text())]
        self.assertGreater(sum(bool(shown) for _, shown in blocks), 12)
        for script, shown in blocks:
            with self.subTest(script):
                commands = re.findall(r"^\./schwarz (.*)", script.replace("\\\n", " "), flags=re.M)
                runs = [self.run_here(ROOT / "schwarz", *shlex.split(command, comments=True)) for command in commands]
                printed = [line for done in runs for line in (done.stdout + done.stderr).splitlines()]
                self.assertEqual([], [line for line in shown.splitlines() if not any(says_the_same(line, other) for other in printed)])

    def test_meshio_and_vtk_open_the_solution(self):
        gear = ROOT / "datasets" / "samples" / "gear.msh"
        for name, domain in (("flat", ["--mesh", gear]), ("solid", ["--grid", "5x4x3"])):
            formula = "x+2*y+3*z"
            done = self.run_here(
                ROOT / "schwarz", "solve", "poisson", *domain, "--source", "0", "--boundary", formula,
                "--tolerance", "1e-14", "--quiet", "--out", self.folder / name, LC_ALL="C",
            )
            self.assertEqual("", done.stderr)
            self.assertEqual("vector", self.summary(name)["kernels"])
            mesh = meshio.read(self.folder / name / "solution.vtu")
            np.testing.assert_allclose(mesh.point_data["u"], mesh.points @ [1, 2, 3], atol=1e-6)
            reader = vtkXMLUnstructuredGridReader()
            reader.SetFileName(str(self.folder / name / "solution.vtu"))
            reader.Update()
            self.assertEqual(len(mesh.cells[0]), reader.GetOutput().GetNumberOfCells())
            np.testing.assert_array_equal(vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars()), mesh.point_data["u"])
        np.testing.assert_array_equal(meshio.read(self.folder / "flat" / "solution.vtu").points, meshio.read(gear).points)

    def test_vtk_opens_the_pieces_of_a_resident_grid(self):
        arguments = ["--grid", "120", "--source", "0", "--boundary", "x+2*y", "--tolerance", "1e-14", "--master", "local[3]"]
        self.run_here(ROOT / "schwarz", "solve", "poisson", *arguments, "--engine", "resident", "--out", "pieces")
        reader = vtkXMLPUnstructuredGridReader()
        reader.SetFileName(str(self.folder / "pieces" / "solution.pvtu"))
        reader.Update()
        grid = reader.GetOutput()
        self.assertEqual((3, 2 * 120**2), (reader.GetNumberOfPieces(), grid.GetNumberOfCells()))
        u, points = vtk_to_numpy(grid.GetPointData().GetArray("u")), vtk_to_numpy(grid.GetPoints().GetData())
        np.testing.assert_allclose(u, points @ [1, 2, 0], atol=1e-6)

    def test_the_archive_runs_outside_the_checkout(self):
        named = re.search(r"`(\S+\.tar\.gz)`", (ROOT / "docs" / "cluster.md").read_text())[1]
        with tarfile.open(ROOT / named) as archive:
            archive.extractall(self.folder)
        home = next(self.folder.iterdir())
        self.run_here(home / "bin" / "schwarz", "fit", home / "datasets/samples/crops.csv", "--label", "crop", "--out", "fit")
        self.assertEqual("converged", self.summary("fit")["status"])

    def test_bad_input_and_lack_of_memory_print_one_line(self):
        for arguments, heap in ((["--grid", "8", "--source", "1+"], "1g"), (["--grid", "1500", "--subdomains", "2"], "500m")):
            done = self.run_here(ROOT / "schwarz", "solve", "poisson", *arguments, "--quiet", code=2, JAVA_OPTS=f"-Xmx{heap}")
            self.assertEqual(1, len(done.stderr.splitlines()), done.stderr)

    def test_a_saved_model_scores_in_a_jvm_without_our_jar(self):
        crops = ROOT / "datasets" / "samples" / "crops.csv"
        self.run_here(ROOT / "schwarz", "fit", crops, "--label", "crop", "--test", crops, "--out", "fit")
        done = self.run_here(
            "java", f"@{ROOT}/config/jvm.options", "-cp", (TARGET / "spark.classpath").read_text(),
            ROOT / ".ci" / "StockScoring.java", "fit/model", crops, LC_ALL="C.UTF-8",
        )
        self.assertEqual(self.summary("fit")["accuracy"], float(done.stdout.splitlines()[-1]))

    def test_spark_submit_gives_the_launchers_bits_without_the_vector_module(self):
        arguments = ["solve", "s-laplace", "--grid", "256", "--out"]
        self.run_here(ROOT / "schwarz", *arguments, "launched", "--master", "local[2]")
        opens = [line for line in (ROOT / "config" / "jvm.options").read_text().splitlines() if line.startswith("--add-opens")]
        self.run_here(
            "java", *opens, "-cp", (TARGET / "spark.classpath").read_text(), "org.apache.spark.deploy.SparkSubmit",
            "--master", "local[2]", TARGET / "schwarz.jar", *arguments, "submitted",
        )
        self.assertEqual("scalar", self.summary("submitted")["kernels"])
        self.assertEqual(self.summary("launched")["objective"], self.summary("submitted")["objective"])


if __name__ == "__main__":
    unittest.main()
