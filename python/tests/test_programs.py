"""schwarz.qp and schwarz.flow."""

import numpy as np
import pytest
import schwarz


@pytest.mark.parametrize("options", [{}, {"engine": "resident", "subdomains": 3}])
def test_a_system_has_the_solution_of_numpy_and_keeps_its_ids(spark, options):
    random = np.random.default_rng(0)
    factor = random.normal(size=(30, 30)) * (random.random((30, 30)) < 0.1)
    a, b = factor @ factor.T + np.eye(30), random.normal(size=(30, 2))
    matrix = spark.createDataFrame([(i, j, float(a[i, j])) for i in range(30) for j in range(i + 1) if a[i, j]], "row int, column int, value double")
    rhs = spark.createDataFrame([(i, *map(float, b[i])) for i in range(30)], "id int, one double, two double")
    result = schwarz.qp(matrix, rhs=rhs, **options)
    assert result.summary["status"] == "converged"
    assert result.solution.dtypes == [("id", "int"), ("one", "double"), ("two", "double")]
    np.testing.assert_allclose(np.array(result.solution.orderBy("id").collect())[:, 1:], np.linalg.solve(a, b), atol=2e-4)


def test_bad_rows_are_named_and_a_loose_piece_is_warned_of(spark):
    edges = spark.createDataFrame([("a", "b"), ("c", "d")], "src string, dst string")
    with pytest.raises(schwarz.InputError, match="'z' is not in"):
        schwarz.qp(edges, laplacian=True, known=spark.createDataFrame([("z", 1.0)], "id string, value double"))
    with pytest.warns(schwarz.FitWarning, match="No value is known in 1 piece"):
        schwarz.qp(edges, laplacian=True, known=spark.createDataFrame([("a", 1.0)], "id string, value double"))


def test_a_flow_takes_the_cheap_route_first(spark):
    arcs = spark.createDataFrame([("mill", "shop", 5, 10), ("mill", "depot", 1, 2), ("depot", "shop", 1, 10)], "tail string, head string, cost int, capacity int")
    result = schwarz.flow(arcs, spark.createDataFrame([("mill", 3), ("shop", -3)], "id string, supply int"))
    assert [row.flow for row in result.flow.collect()] == pytest.approx([1, 2, 2])
    assert dict(result.prices.collect()) == pytest.approx({"mill": 5, "depot": 1, "shop": 0}, abs=1e-6)
