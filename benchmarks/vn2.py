#!/usr/bin/env python3
"""Plays stretches of the VN2 inventory contest's history through `stockroute solve`, beside two rules.

Usage: vn2.py EXECUTABLE FOLDER [--back WEEKS ...]     (needs NumPy; FOLDER holds vn2-sales.csv)

As in the contest, six orders are placed, each before a week, and serve the second week after it. Eight weeks are scored: a unit left at
a week's end costs 0.2, and a lost sale 1. A stretch ends WEEKS before the history does, and starts from the stock that three weeks of
the second rule leave. Weeks that are not known count as no demand. Orders are rounded to whole units.

Both rules forecast by a 13-week mean with a season that all series share. One orders up to four weeks of it. The other simulates the
stock that the order will meet, and orders the newsvendor's amount; its best of six settings is chosen in hindsight.
"""
import argparse
import csv
import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

HOLDING, ORDERS, WEEKS, WARM_UP = 0.2, 6, 8, 3

# From the week, and what is there for it and due the week after.
Strategy = Callable[[int, np.ndarray, np.ndarray], np.ndarray]


class Contest:
    def __init__(self, folder: Path) -> None:
        with (folder / "vn2-sales.csv").open() as file:
            self.header, *self.rows = csv.reader(file)
        self.sales = np.array([[float(cell or "nan") for cell in row[2:]] for row in self.rows])

    def forecast(self, week: int) -> np.ndarray:
        """By series, for this week and the next three."""
        totals = np.nanmean(self.sales[:, :week], axis=0)
        season = np.array([totals[phase::52].mean() for phase in range(52)])
        recent = self.sales[:, week - 13:week] / season[np.arange(week - 13, week) % 52]
        level = np.nansum(recent, axis=1) / np.maximum(1, np.isfinite(recent).sum(axis=1))
        return level[:, None] * season[np.arange(week, week + 4) % 52]

    def cover(self, week: int, stock: np.ndarray, due: np.ndarray) -> np.ndarray:
        return self.forecast(week).sum(axis=1) - stock - due

    def newsvendor(self, share: float, variation: float) -> Strategy:
        def order(week: int, stock: np.ndarray, due: np.ndarray) -> np.ndarray:
            rng = np.random.default_rng(week)
            luck = rng.gamma(variation ** -2, variation ** 2, (2000, len(stock), 1))
            demand = rng.poisson(luck * self.forecast(week)[:, :3])
            left = np.maximum(0, np.maximum(0, stock - demand[..., 0]) + due - demand[..., 1])
            return np.quantile(demand[..., 2] - left, share, axis=0)
        return order

    def play(self, strategy: Strategy, first: int, state: tuple, orders: int, weeks: int) -> tuple[float, tuple]:
        (stock, due), cost = state, 0.0
        for week in range(first, first + weeks):
            order = np.maximum(0, np.round(strategy(week, stock, due))) if week < first + orders else 0 * stock
            left = stock - np.nan_to_num(self.sales[:, week])
            cost += np.maximum(HOLDING * left, -left).sum()
            stock, due = np.maximum(0, left) + due, order
        return cost, (stock, due)


class Stockroute:
    def __init__(self, contest: Contest, executable: Path, folder: Path) -> None:
        self.contest, self.executable, self.folder, self.seconds = contest, executable, folder, []
        self.pairs = [row[:2] for row in contest.rows]
        stores = sorted({store for store, _ in self.pairs})
        self.write("settings", [["setting", "value"], ["periods", 4], ["timing", "before_demand"], ["ending", "continue"]])
        self.write("products", [["product"], *([product] for product in sorted({product for _, product in self.pairs}))])
        self.write("sites", [["site", "role"], *([store, "market"] for store in stores)])
        self.write("production", [["site", "product", "lead_time"], *([*pair, 2] for pair in self.pairs)])
        self.write("stock", [["site", "product", "holding_cost"], *([*pair, HOLDING] for pair in self.pairs)])
        self.write("demand", [["site", "product", "quantity", "lost_sale_cost"], *([*pair, "forecast", 1] for pair in self.pairs)])

    def write(self, name: str, rows: list) -> None:
        (self.folder / "case").mkdir(exist_ok=True)
        with (self.folder / "case" / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)

    def __call__(self, week: int, stock: np.ndarray, due: np.ndarray) -> np.ndarray:
        self.write("history", [row[:2 + week] for row in [self.contest.header, *self.contest.rows]])
        self.write("../state", [["site", "product", "period", "quantity"], *(
            [*pair, period, amount] for period, amounts in ((1, stock), (2, due)) for pair, amount in zip(self.pairs, amounts))])
        began, out = time.perf_counter(), self.folder / "plan"
        flags = ["--state", self.folder / "state.csv", "--threads", "2", "--out", out, "--json"]
        result = subprocess.run([self.executable, "solve", self.folder / "case", *flags], capture_output=True, check=True)
        self.seconds.append(time.perf_counter() - began)
        assert json.loads(result.stdout)["start"] == self.contest.header[2 + week]
        with (out / "decisions.csv").open(encoding="utf-8-sig") as file:
            made = {(row["site"], row["product"]): float(row["quantity"]) for row in csv.DictReader(file) if row["decision"] == "make"}
        return np.array([made.get(tuple(pair), 0) for pair in self.pairs])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("executable", type=Path, help="a published stockroute")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--back", type=int, nargs="+", default=[0, 12, 30, 44])
    args = parser.parse_args()
    if not (args.folder / "vn2-sales.csv").exists():
        print("skipped: the folder has no vn2-sales.csv")
        return

    contest = Contest(args.folder)
    print("| From | Stockroute | Four weeks of cover | The best newsvendor | Seconds a week, at most |\n|---|--:|--:|--:|--:|")
    for back in args.back:
        first = contest.sales.shape[1] - WEEKS - back
        opening = np.round(contest.forecast(first - WARM_UP)).T
        _, state = contest.play(contest.newsvendor(0.8, 0.4), first - WARM_UP, (2 * opening[0], opening[1]), WARM_UP, WARM_UP)

        def cost(strategy: Strategy) -> float:
            return contest.play(strategy, first, state, ORDERS, WEEKS)[0]

        best = min(cost(contest.newsvendor(share, variation)) for share in (0.7, 0.77, 0.83) for variation in (0.3, 0.5))
        with tempfile.TemporaryDirectory() as folder:
            ours = Stockroute(contest, args.executable, Path(folder))
            own = cost(ours)
        print(f"| {contest.header[2 + first]} | {own:,.0f} | {cost(contest.cover):,.0f} | {best:,.0f} | {max(ours.seconds):.0f} |", flush=True)


if __name__ == "__main__":
    main()
