"""Compares the estimates and the standard errors of every family with those of statsmodels, on a table that it generates."""

import json
import os
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.formula.api as formulas
from statsmodels.genmod import families
from statsmodels.genmod.families import links

ROOT = Path(__file__).resolve().parent.parent
ROWS = 3000


class Statsmodels(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        random = np.random.default_rng(0)
        table = pd.DataFrame({"x": random.normal(size=ROWS), "kind": random.choice(list("pqrs"), ROWS), "site": random.integers(0, 90, ROWS)})
        table = table.assign(day=random.integers(0, 40, ROWS), years=random.uniform(0.2, 1, ROWS), n=random.integers(1, 9, ROWS))
        mean = np.exp(1.5 + 0.3 * np.tanh(table.x) + 0.2 * (table.kind == "q") + 0.2 * random.normal(size=90)[table.site])
        table = table.assign(amount=random.gamma(3, mean / 3), count=random.negative_binomial(2, 2 / (2 + mean * table.years)))
        cls.table = table.assign(total=random.gamma(table["count"]), hits=random.binomial(table.n, mean / (5 + mean)), flag=1 * (table["count"] > 1))
        cls.table.to_csv(cls.folder / "t.csv", index=False)

    def check(self, options, formula, family, factor=1.0, covariance=None, **model):
        command = [ROOT / "schwarz", "fit", self.folder / "t.csv", *options.split(), "--quiet", "--overwrite", "--out", self.folder / "fit"]
        command += [] if "--features" in options else ["--features", "x,kind"]
        command += [] if covariance else ["--standard-errors", "classical"]
        subprocess.run(command, env={**os.environ, "JAVA_OPTS": "-XX:TieredStopAtLevel=1"}, check=True, capture_output=True)
        with warnings.catch_warnings(action="ignore"):
            theirs = formulas.glm(formula, self.table, family=family, **model).fit(tol=1e-12, **(covariance or {}))
        names = theirs.params.index.str.replace(r"C\((\w+)\)", r"\1", regex=True).str.replace(r"\[T\.(.*?)]", r"=\1", regex=True)
        ours = pd.read_csv(self.folder / "fit/inference.csv", index_col=0).rename(index={"(intercept)": "Intercept"})
        self.assertEqual(set(names), set(ours.index))
        np.testing.assert_allclose(ours.estimate[names] / theirs.bse.to_numpy(), theirs.params / theirs.bse, atol=1e-3)
        np.testing.assert_allclose(ours.standard_error[names], theirs.bse * np.sqrt(factor), rtol=1e-3)
        self.assertAlmostEqual(1, json.loads((self.folder / "fit/summary.json").read_text())["deviance"] / theirs.deviance, 8)

    def test_families_and_links(self):
        exposure = {"exposure": self.table.years}
        for options, formula, family, model in [
            ("--label amount --family gaussian --weight-column n --interact x:kind", "amount ~ x * kind", families.Gaussian(), {"var_weights": self.table.n}),
            ("--label amount --family gamma --link inverse", "amount ~ x + kind", families.Gamma(), {}),
            ("--label amount --family gamma --features x,site --categorical site", "amount ~ x + C(site)", families.Gamma(links.Log()), {}),
            ("--label total --family tweedie --exposure years", "total ~ x + kind", families.Tweedie(var_power=1.5), exposure),
            ("--label count --family negative-binomial --theta 2 --exposure years", "count ~ x + kind", families.NegativeBinomial(alpha=0.5), exposure),
            ("--label hits --trials n --link probit", "hits + I(n - hits) ~ x + kind", families.Binomial(links.Probit()), {}),
            ("--label flag --link cloglog --offset years", "flag ~ x + kind", families.Binomial(links.CLogLog()), {"offset": self.table.years}),
        ]:
            with self.subTest(options):
                self.check(options, formula, family, **model)

    def test_robust_and_clustered_errors(self):
        poisson = "--label count --family poisson"
        self.check(f"{poisson} --standard-errors robust", "count ~ x + kind", families.Poisson(), ROWS / (ROWS - 5), {"cov_type": "HC0"})
        by_site = {"cov_type": "cluster", "cov_kwds": {"groups": self.table.site}}
        self.check(f"{poisson} --cluster site --subdomains 3", "count ~ x + kind", families.Poisson(), 1, by_site)
        both = {"cov_type": "cluster", "cov_kwds": {"groups": self.table[["site", "day"]].to_numpy(), "use_correction": False}}
        self.check(f"{poisson} --cluster site,day", "count ~ x + kind", families.Poisson(), (ROWS - 1) / (ROWS - 5) * 40 / 39, both)


if __name__ == "__main__":
    unittest.main()
