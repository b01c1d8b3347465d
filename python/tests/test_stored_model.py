"""A stored model gives the numbers of predict both under the script of docs/models.md and in stock Spark."""

import csv
import math
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pyspark.ml import PipelineModel
from pyspark.sql import SparkSession

PAGE = Path(__file__).resolve().parents[2] / "docs" / "models.md"
SHARED = "--features car.age,town,fuel,load,sold,new --missing indicator --quiet"
KINDS = {
    "poisson": "--label count --family poisson --exposure years --offset shift --spline car.age,sold"
    " --interact town:fuel --interact car.age:town --interact load:car.age",
    "power": "--label cost --family tweedie --link -0.5",
    "probit": "--label won --link probit --offset shift",
    "multinomial": "--label grade --spline car.age --interact new:fuel",
}


def run(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def write_table(path: Path, rows: int, fresh: bool) -> None:
    """Some cells are missing. Fresh rows also go beyond the knots, have towns that are unknown or spelt otherwise, and may lack an offset."""
    draw = random.Random(rows)
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["car.age", "town", "fuel", "load", "sold", "new", "years", "shift", "count", "cost", "won", "grade"])
        for row in range(rows):
            age = draw.gauss(0, 4 if fresh else 1)
            mean = math.exp(0.2 * math.tanh(age))
            town = draw.choice(["Ayr", "Ely", "St Ives", "NA"] + (["Nowhere", " st  IVES"] if fresh else []))
            sold = f"20{draw.randint(10, 24)}-0{draw.randint(1, 9)}-15"
            features = ["" if row % 11 == 3 else age, town, draw.choice(["gas", "oil"]), draw.random(), sold, draw.choice(["yes", "no"])]
            offsets = [draw.uniform(0.5, 1.5), "" if fresh and row == 4 else draw.random() / 10]
            labels = [round(3 * mean * draw.random()), mean * draw.uniform(1, 2), "won" if draw.gauss(age, 1) > 0 else "lost", draw.choice("abc")]
            table.writerow(features + offsets + labels)


@pytest.fixture(scope="module", params=KINDS)
def folder(request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """It holds the model in fit/, the table new.csv, and its predictions in scored/."""
    here = tmp_path_factory.mktemp(request.param)
    command = Path(sys.executable).with_name("schwarz")
    write_table(here / "old.csv", 400, fresh=False)
    write_table(here / "new.csv", 40, fresh=True)
    run(command, "fit", here / "old.csv", *SHARED.split(), *KINDS[request.param].split(), "--out", here / "fit")
    run(command, "predict", here / "fit", here / "new.csv", "--out", here / "scored")
    return here


def predicted(folder: Path) -> list[object]:
    """Each row's mean, or its probabilities. They are NaN where predict has left them empty."""
    _, *rows = csv.reader((folder / "scored" / "predictions.csv").read_text().splitlines())
    return [pytest.approx([float(cell or "nan") for cell in row[1:] or row or [""]], rel=1e-9, abs=1e-14, nan_ok=True) for row in rows]


def test_the_script_of_the_manual_scores_as_predict_does(folder: Path) -> None:
    script = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8").split("## Without Spark")[1], flags=re.DOTALL)[0]
    # The flags keep every installed package out of its reach.
    printed = run(sys.executable, "-I", "-S", "-c", script, folder / "fit" / "model", folder / "new.csv")
    assert [[float(cell) for cell in line.split(",")] for line in printed.splitlines()] == predicted(folder)


def test_stock_spark_scores_as_predict_does_and_leaves_no_other_columns(folder: Path, spark: SparkSession) -> None:
    table = spark.read.csv(str(folder / "new.csv"), header=True).withMetadata("fuel", {"comment": "What it burns"})
    scored = PipelineModel.load(str(folder / "fit" / "model")).transform(table)
    own = len(table.columns)
    assert scored.schema.fields[:own] == table.schema.fields
    if "probability" in scored.columns:
        assert scored.columns[own:] == ["rawPrediction", "probability", "prediction", "predicted_label"]
        numbers = [[math.nan] * 2 if row.probability is None else list(row.probability) for row in scored.collect()]
    else:
        assert scored.columns[own:] == ["prediction"]
        numbers = [[math.nan if row.prediction is None else row.prediction] for row in scored.collect()]
    assert numbers == predicted(folder)


def test_the_checksum_is_the_one_that_the_manual_defines(folder: Path) -> None:
    model = folder / "fit" / "model"
    crc = 0xFFFFFFFF
    for byte in (model / "schwarz-encoding.json").read_bytes().replace(b"\r", b"") + (model / "schwarz-coefficients.bin").read_bytes():
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (0x82F63B78 if crc & 1 else 0)
    assert (model / "schwarz-checksum.txt").read_text() == f"{crc ^ 0xFFFFFFFF:08x}\n"


def test_stock_spark_scores_a_column_of_arrays(tmp_path: Path, spark: SparkSession) -> None:
    columns = ["array(sin(id), IF(id = 7, NULL, cos(3 * id)), id % 4) AS x", "IF(id % 3 = 0, 'gas', 'oil') AS fuel", "sin(7 * id) + id % 3 AS y"]
    table = spark.range(0, 60, 1, 1).selectExpr(*columns)
    table.write.parquet(str(tmp_path / "table"))
    command = Path(sys.executable).with_name("schwarz")
    run(command, "fit", tmp_path / "table", "--label", "y", "--family", "gaussian", "--interact", "x:fuel", "--out", tmp_path / "fit")
    run(command, "predict", tmp_path / "fit", tmp_path / "table", "--out", tmp_path / "scored")
    scored = PipelineModel.load(str(tmp_path / "fit" / "model")).transform(table)
    assert scored.columns == ["x", "fuel", "y", "prediction"]
    assert [[row.prediction] for row in scored.collect()] == predicted(tmp_path)
