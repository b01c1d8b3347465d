"""Writes policies.csv: invented motor policies whose claims follow a known model. Run it as python policies.py."""

import csv
import math
import random
from pathlib import Path

POLICIES = 6000
# Each level has its share of the policies, its factor on the frequency of claims, and its factor on their cost.
AREAS = {"city": (0.25, 1.5, 0.9), "rural": (0.2, 0.7, 1.3), "suburb": (0.2, 1.15, 1.0), "town": (0.35, 1.0, 1.0)}
VEHICLES = {"hatchback": (0.45, 1.0, 1.0), "saloon": (0.3, 0.9, 1.25), "sports": (0.08, 1.7, 2.0), "van": (0.17, 1.25, 1.1)}
GAMMA_SHAPE = 2

# Python keeps the stream of random() the same in every version, so all draws are made from it.
uniform = random.Random(2026).random


def level(levels: dict[str, tuple[float, float, float]]) -> str:
    left = uniform()
    for name, (share, _, _) in levels.items():
        left -= share
        if left < 0:
            break
    return name


def exponential() -> float:
    return -math.log(1 - uniform())


def poisson(mean: float) -> int:
    count = 0
    while (mean := mean - exponential()) > 0:
        count += 1
    return count


def policy(number: int) -> list[object]:
    area, vehicle = level(AREAS), level(VEHICLES)
    driver_age = 18 + int(68 * (0.7 * uniform() + 0.3 * uniform()) ** 1.2)
    vehicle_age = min(20, int(3 * (exponential() + exponential())))
    years = 1.0 if uniform() < 0.6 else round(0.05 + 0.95 * uniform(), 2)
    # Young drivers claim far more often, and the oldest somewhat more.
    by_age = 1 + 2.5 * math.exp((18 - driver_age) / 7) + (max(0, driver_age - 58) / 22) ** 2
    claims = poisson(years * 0.16 * by_age * AREAS[area][1] * VEHICLES[vehicle][1] * 0.98**vehicle_age)
    severity = 1800 * AREAS[area][2] * VEHICLES[vehicle][2] * 0.96**vehicle_age
    cost = sum(exponential() for _ in range(GAMMA_SHAPE * claims)) * severity / GAMMA_SHAPE
    return [f"P{number:05}", area, vehicle, driver_age, vehicle_age, years, claims, round(cost), round(cost / claims) if claims else ""]


if __name__ == "__main__":
    with Path(__file__).with_suffix(".csv").open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["policy", "area", "vehicle", "driver_age", "vehicle_age", "years", "claims", "cost", "average_cost"])
        table.writerows(policy(number + 1) for number in range(POLICIES))
