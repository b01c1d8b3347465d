"""schwarz.fit and schwarz.load, beside the commands fit and predict."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import schwarz

ROOT = Path(__file__).resolve().parents[2]
SUBSCRIBERS = ROOT / "datasets/samples/subscribers.csv"


def command(*words):
    subprocess.run([Path(sys.executable).with_name("schwarz"), *map(str, words)], check=True, capture_output=True, timeout=300)


@pytest.fixture(scope="module")
def policies(spark):
    columns = (
        "cast(pmod(hash(id), 50) as double) age",
        "array('a', 'b', 'c')[cast(id % 3 as int)] area",
        "(1 + id % 4) / 4 years",
        "pmod(hash(id, 1), 3 + id % 3) claims",
    )
    return spark.range(0, 600, 1, 3).selectExpr("id", *columns, "date_add(date'2020-01-01', cast(id % 97 as int)) start")


def test_a_fit_is_the_commands_and_transform_is_predict(spark, policies, tmp_path):
    policies.write.parquet(str(tmp_path / "policies"))
    flags = "--label claims --family poisson --exposure years --ignore id --interact age:area --reference area=b --spline age --standard-errors robust"
    command("fit", tmp_path / "policies", *flags.split(), "--out", tmp_path / "run")
    keywords = {"exposure": "years", "ignore": ["id"], "interact": [("age", "area")], "reference": {"area": "b"}, "spline": "age", "standard_errors": "robust"}
    model = schwarz.fit(policies, label="claims", family="poisson", no_intercept=False, reg_param=np.float64(0), weight_column=None, **keywords)
    assert model.summary["aic"] == pytest.approx(json.loads((tmp_path / "run/summary.json").read_text())["aic"], rel=1e-10)
    for name in ("coefficients", "inference"):
        expected = pd.read_csv(tmp_path / f"run/{name}.csv")
        for source in (model, schwarz.load(spark, tmp_path / "run")):
            pd.testing.assert_frame_equal(getattr(source, name).toPandas(), expected, rtol=1e-5)
    model.save(tmp_path / "saved")
    command("predict", tmp_path / "saved", tmp_path / "policies", "--keep", "id", "--out", tmp_path / "scored")
    scored = model.transform(policies).toPandas()
    pd.testing.assert_frame_equal(scored.drop(columns="prediction"), policies.toPandas())
    assert scored.prediction.tolist() == pytest.approx(pd.read_csv(tmp_path / "scored/predictions.csv").sort_values("id").prediction.tolist(), rel=1e-12)


def test_effects_are_a_dataframe_that_joins_to_the_predictions(spark, tmp_path):
    table = spark.read.csv(str(SUBSCRIBERS.with_name("careers.csv")), header=True, inferSchema=True)
    table = table.withColumn("firm", table.firm.substr(2, 2)).selectExpr("*", "concat('-', firm, ', \"Ltd\"') shop")
    model = schwarz.fit(table, label="log_wage", family="gaussian", features=["trained"], fixed_effects=[("shop", "year")], random_effects=["worker"])
    model.save(tmp_path / "saved")
    for source in (model, schwarz.load(spark, tmp_path / "saved")):
        effects = source.effects.toPandas().set_index("level")
        scored = source.transform(table).toPandas()
        slope = source.coefficients.toPandas().coefficient[1]
        expected = slope * scored.trained + (scored.shop + ":" + scored.year.astype(str)).map(effects.effect) + scored.worker.map(effects.effect).fillna(0)
        pd.testing.assert_series_equal(scored.prediction, expected, check_names=False)
        assert effects.groupby("factor").rows.sum().tolist() == [model.summary["rows"]] * 2
    assert set(model.summary["deviations"]) == {"worker", "residual"}


def test_classes_of_a_table_of_text_get_the_columns_of_predict(spark, tmp_path):
    table = spark.read.csv(str(SUBSCRIBERS), header=True)
    model = schwarz.fit(table, label="cancelled", ignore="subscriber", test=table.limit(50))
    assert (model.summary["held_out"], model.inference) == ("test", None)
    model.save(tmp_path / "saved")
    command("predict", tmp_path / "saved", SUBSCRIBERS, "--out", tmp_path / "scored")
    expected = pd.read_csv(tmp_path / "scored/predictions.csv", dtype={"prediction": str})
    pd.testing.assert_frame_equal(model.transform(table).drop(*table.columns).toPandas(), expected, rtol=1e-12, check_dtype=False)


def test_warnings_and_errors_are_pythons(spark, policies, tmp_path):
    with pytest.warns(schwarz.FitWarning, match="'twice' follows from 'age'"):
        schwarz.fit(policies.selectExpr("claims", "age", "2 * age twice"), label="claims", family="gaussian")
    with pytest.warns(schwarz.ConvergenceWarning, match="iteration-limit"):
        schwarz.fit(policies, label="claims", family="poisson", max_iterations=1)
    with pytest.raises(schwarz.InputError, match="column 'claims': the label is 0"):
        schwarz.fit(policies, label="claims", family="gamma")
    with pytest.raises(schwarz.InputError, match="holds no model"):
        schwarz.load(spark, tmp_path)
    with pytest.raises(TypeError, match="createDataFrame"):
        schwarz.fit(pd.DataFrame({"label": [1]}))
