#!/usr/bin/env python3
"""Writes the examples' histories: three years of invented weekly sales, and the promotions that are planned after them."""
import csv
import datetime
import math
import random
from pathlib import Path

FIRST, WEEKS, PLANNED = datetime.date(2024, 1, 1), 156, 16
MARKETS = {"North": 1.0, "South": 0.7}

# Weekly sales, the strength of the season, its peak week, yearly growth, and the first week on sale.
EXAMPLES = {
    "garden-tools": {
        "Hose": (60, 0.7, 25, 0.05, 0),
        "Pruner": (35, 0.4, 11, 0.0, 0),
        "Snow shovel": (12, 1.6, 1, 0.0, 0),
        "Pond pump": (0.8, 0.4, 20, 0.0, 0),
        "Battery trimmer": (14, 0.5, 22, 0.3, 70),
    },
    "pumps": {
        "Garden pump": (70, 0.6, 16, 0.04, 0),
        "Cellar pump": (45, 0.35, 8, 0.0, 0),
        "Well pump": (14, 0.2, 20, 0.08, 0),
    },
}


def poisson(rng: random.Random, mean: float) -> int:
    units, waited = 0, rng.expovariate(1)
    while waited < mean:
        units, waited = units + 1, waited + rng.expovariate(1)
    return units


def write(example: str) -> None:
    rng = random.Random(1)
    rows = [["site", "product", "date", "quantity", "promotion", "in_stock"]]
    for product, (level, strength, peak, growth, launch) in EXAMPLES[example].items():
        drift = 0.0
        for week in range(launch, WEEKS + PLANNED):
            drift = 0.85 * drift + rng.gauss(0, 0.06)
            is_promoted = product == "Pruner" and week % 9 == 5
            mean = level * math.exp(strength * math.cos(math.tau * (week - peak) / 52.18) + growth * week / 52 + drift)
            for market, size in MARKETS.items():
                sold = poisson(rng, size * mean * (1.8 if is_promoted else 1) * rng.lognormvariate(0, 0.15))
                ran_out = rng.random() < 0.02
                key, promotion = [market, product, FIRST + datetime.timedelta(weeks=week)], "yes" if is_promoted else ""
                if week < WEEKS and (sold or ran_out):
                    rows.append([*key, int(0.4 * sold) if ran_out else sold, promotion, "no" if ran_out else ""])
                elif week >= WEEKS and is_promoted:
                    rows.append([*key, "", promotion, ""])
    with (Path(__file__).parent / example / "history.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    for name in EXAMPLES:
        write(name)
