"""Writes careers.csv: an invented panel of workers at firms, whose wages follow a known model. Run it as python careers.py."""

import csv
import math
import random
from pathlib import Path

WORKERS, FIRMS, YEARS = 700, 90, range(2016, 2024)

# Python keeps the stream of random() the same in every version, so all draws are made from it.
uniform = random.Random(2027).random


def normal() -> float:
    return math.sqrt(-2 * math.log(1 - uniform())) * math.cos(2 * math.pi * uniform())


def poisson(mean: float) -> int:
    count = 0
    while (mean := mean + math.log(1 - uniform())) > 0:
        count += 1
    return count


PREMIUMS = [0.15 * normal() for _ in range(FIRMS)]
SHOCKS = {(firm, year): 0.04 * normal() for firm in range(FIRMS) for year in YEARS}
# A firm trains more of its staff in some years than in others, so the rows of one firm are not independent.
COURSES = {key: 0.25 * normal() for key in SHOCKS}


def career(worker: int) -> list[list[object]]:
    ability, frailty = 0.3 * normal(), 0.7 * normal()
    firm, first, rows = int(FIRMS * uniform()), int(len(YEARS) * uniform() ** 3), []
    for year in YEARS[first:]:
        if uniform() < 0.12:
            firm = (firm + round(6 * normal())) % FIRMS
        # Able workers and generous firms train more, so a model without effects overrates training.
        trained = int(uniform() < 0.35 + 0.5 * ability + PREMIUMS[firm] + COURSES[firm, year])
        overtime = round(max(0, 3 + 2 * normal()), 1)
        wage = 3 + ability + PREMIUMS[firm] + 0.02 * (year - YEARS[0]) + 0.05 * trained + 0.01 * overtime + SHOCKS[firm, year] + 0.08 * normal()
        rows.append([f"W{worker + 1:03}", f"F{firm + 1:02}", year, trained, overtime, round(wage, 4), poisson(math.exp(frailty - 0.5 + 0.1 * overtime))])
    return rows


if __name__ == "__main__":
    with Path(__file__).with_suffix(".csv").open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["worker", "firm", "year", "trained", "overtime", "log_wage", "absences"])
        table.writerows(row for worker in range(WORKERS) for row in career(worker))
