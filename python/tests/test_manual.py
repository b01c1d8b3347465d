"""Runs the manual's examples in Python, Java and Scala. Those of the command line are run by .ci/launch_checks.py."""

import re
import subprocess
import sys
from pathlib import Path

import pyspark
import pytest
import schwarz

ROOT = Path(__file__).resolve().parents[2]
OPTIONS = ["--driver-java-options", "-XX:TieredStopAtLevel=1", "--conf", "spark.ui.enabled=false", "--conf", "spark.sql.shuffle.partitions=2"]
# The examples in Java and Scala take these DataFrames as given.
TABLES = {"policies": "policies", "quotes": "quotes", "edges": "friends", "known": "friends-known"}


def examples(language, *pages):
    """Each example, with the output that is shown right after it."""
    text = "".join((ROOT / page).read_text(encoding="utf-8") for page in pages)
    found = re.findall(rf"```{language}\n(.*?)```(?:\s*```text\n(.*?)```)?", text, re.DOTALL)
    assert found
    return found


def run(folder, *command, given=""):
    (folder / "datasets").symlink_to(ROOT / "datasets")
    done = subprocess.run(list(map(str, command)), cwd=folder, input=given, capture_output=True, text=True, check=False, timeout=600)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def test_the_examples_in_python_print_what_the_pages_say(tmp_path):
    found = examples("python", "README.md", "docs/graphs.md", "docs/flows.md", "docs/estimators.md", "docs/python.md")
    (tmp_path / "examples.py").write_text("\n".join(code for code, _ in found), encoding="utf-8")
    printed = run(tmp_path, Path(sys.executable).with_name("spark-submit"), *OPTIONS, "--jars", schwarz.jar_path(), "examples.py")
    assert [output for _, output in found if output not in printed] == []


def test_the_examples_in_java_compile_and_run(tmp_path):
    lines = [code for code, _ in examples("java", "docs/api.md", "docs/estimators.md")]
    (tmp_path / "Rates.java").write_text(lines.pop(0), encoding="utf-8")
    packages = ["io.schwarz", "io.schwarz.spark", "io.schwarz.spark.ml", "java.util"]
    packages += [f"org.apache.spark.{name}" for name in ("api.java", "sql", "ml.classification", "ml.feature")]
    tables = "".join(f'var {name} = spark.read().option("header", true).option("inferSchema", true).csv("datasets/samples/{file}.csv");' for name, file in TABLES.items())
    blocks = "".join("{" + re.sub(r"import .*", "", code) + "}" for code in lines)
    (tmp_path / "Examples.java").write_text(
        "".join(f"import {package}.*;" for package in packages)
        + f"""public class Examples {{ public static void main(String[] arguments) throws Exception {{
            var spark = SparkSession.builder().getOrCreate(); var context = JavaSparkContext.fromSparkContext(spark.sparkContext()); {tables}
            var training = new RFormula().setFormula("area ~ driver_age").fit(policies).transform(policies);
            int[] counts = new Random(1).ints(100 * 100, 0, 7).toArray(); var problem = new Rates(10, counts); {blocks} spark.stop(); }} }}""",
        encoding="utf-8",
    )
    classpath = f"{schwarz.jar_path()}:{Path(pyspark.__file__).parent}/jars/*"
    subprocess.run(["javac", "-proc:none", "-cp", classpath, "-d", "classes", "Rates.java", "Examples.java"], cwd=tmp_path, check=True)
    subprocess.run(["jar", "cf", "examples.jar", "-C", "classes", "."], cwd=tmp_path, check=True)
    submit = [Path(sys.executable).with_name("spark-submit"), *OPTIONS, "--jars", schwarz.jar_path(), "--class", "Examples", "examples.jar"]
    assert "max_delay" in run(tmp_path, *submit)


@pytest.mark.skipif(pyspark.__version__ < "4", reason="one version of the shell is enough")
def test_the_example_in_scala_runs(tmp_path):
    given = """val rows = spark.read.option("header", true).option("inferSchema", true).csv("datasets/samples/policies.csv")
val training = new org.apache.spark.ml.feature.RFormula().setFormula("area ~ driver_age").fit(rows).transform(rows)
""" + "".join(code for code, _ in examples("scala", "docs/estimators.md"))
    assert "converged\n" in run(tmp_path, Path(sys.executable).with_name("spark-shell"), *OPTIONS, "--jars", schwarz.jar_path(), given=given)
