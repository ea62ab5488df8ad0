#!/usr/bin/env python3
"""Writes a seeded sales history, with a column for each period.

Usage: histories.py monthly|weekly SERIES PERIODS FILE [--seed N]

Each series has a level that wanders and sometimes jumps, a trend, a season that is partly its family's and drifts, errors that
persist, and rare outliers. All share a slow cycle. Monthly series sell hundreds or more; weekly ones include slow movers.
"""
import argparse
import csv
import datetime
import math
import random
from pathlib import Path

FAMILIES = 4


def dates(length: str, periods: int) -> list[str]:
    if length == "monthly":
        return [f"{2010 + month // 12}-{month % 12 + 1:02}-01" for month in range(periods)]
    return [str(datetime.date(2021, 1, 4) + datetime.timedelta(weeks=week)) for week in range(periods)]


def count(rng: random.Random, mean: float) -> int:
    """Poisson."""
    if mean > 30:
        return max(0, round(rng.gauss(mean, math.sqrt(mean))))
    units, waited = 0, rng.expovariate(1)
    while waited < mean:
        units, waited = units + 1, waited + rng.expovariate(1)
    return units


def series(rng: random.Random, year: int, family: list[float], cycle: list[float]) -> list[int]:
    pace = 12 / year
    level, trend = rng.gauss(6 if year == 12 else 2, 1.4), pace * rng.gauss(0.003, 0.003)
    strength, phase = abs(rng.gauss(0, 0.2)), rng.uniform(0, math.tau)
    season = [strength * (0.7 * shared + 0.5 * pace * rng.gauss(0, 1) + math.sin(phase + math.tau * part / year))
              for part, shared in enumerate(family)]
    wander, noise, memory = abs(rng.gauss(0, 0.025 * math.sqrt(pace))), rng.uniform(0.02, 0.15), rng.uniform(0, 0.5)
    sales, error = [], 0.0
    for period, common in enumerate(cycle):
        trend += pace * rng.gauss(0.00004 * pace - 0.02 * trend, 0.0006)
        level += trend + rng.gauss(0, wander) + (rng.gauss(0, 0.25) if rng.random() < 0.008 * pace else 0)
        season[period % year] += rng.gauss(0, 0.1 * strength)
        error = memory * error + rng.gauss(0, noise) * (4 if rng.random() < 0.01 else 1)
        sales.append(count(rng, math.exp(level + season[period % year] + error + common)))
    return sales


def rows(length: str, number: int, periods: int, seed: int = 1) -> list[list]:
    rng, year = random.Random(seed), 12 if length == "monthly" else 52
    families = [[rng.gauss(0, 1) for _ in range(year)] for _ in range(FAMILIES)]
    cycle = [0.0]
    while len(cycle) < periods:
        cycle.append(0.9 * cycle[-1] + rng.gauss(0, 0.015))
    sites = 1 if length == "monthly" else 20
    return [["site", "product", *dates(length, periods)]] + [
        [f"S{index % sites + 1}", f"P{index // sites + 1}", *series(rng, year, families[index // sites % FAMILIES], cycle)]
        for index in range(number)]


def write(path: Path, table: list[list]) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(table)
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("length", choices=["monthly", "weekly"])
    parser.add_argument("series", type=int)
    parser.add_argument("periods", type=int)
    parser.add_argument("file", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    write(args.file, rows(args.length, args.series, args.periods, args.seed))
