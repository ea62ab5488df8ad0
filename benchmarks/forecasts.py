#!/usr/bin/env python3
"""Forecasts the held-out end of some histories with Stockroute and its peers, and prints their losses as a Markdown table.

Usage: forecasts.py EXECUTABLE [ROW ...] [--data FOLDER]     (run nothing else meanwhile)

Needs the Python of:  micromamba create -p DIR -c conda-forge statsforecast
FOLDER holds the public histories carparts.csv, orange-juice.csv and vn2-sales.csv. Without it their rows are skipped.
"""
import argparse
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import histories
from forecast_peers import DECILES, KEYS, PEERS, SHARES

NAMES = {key: str for key in KEYS}


@dataclass(frozen=True)
class HeldOut:
    past: pd.DataFrame
    future: pd.DataFrame
    season: int


def hold_out(path: Path, periods: int, season: int) -> HeldOut:
    table = pd.read_csv(path).rename(columns={"Store": "site", "Product": "product"}).astype(NAMES)
    rows = table if "date" in table else table.melt(KEYS, var_name="date", value_name="quantity").dropna()
    rows = rows.sort_values([*KEYS, "date"])
    is_past = rows.date < sorted(rows.date.unique())[-periods]
    return HeldOut(rows[is_past], rows[~is_past].merge(rows[is_past][KEYS].drop_duplicates()), season)


def loss(forecast: pd.DataFrame, data: HeldOut) -> float:
    """Twice the quantile loss, averaged over the deciles, as a share of the sales."""
    both = data.future.merge(forecast, on=[*KEYS, "date"])
    assert len(both) == len(data.future), "every held-out sale needs a forecast"
    errors = both.quantity.to_numpy()[:, None] - both[DECILES].to_numpy()
    return 2 * np.maximum(SHARES * errors, (SHARES - 1) * errors).mean(axis=1).sum() / both.quantity.sum()


def run(executable: Path, history: Path, periods: int) -> tuple[float, float]:
    """Seconds and megabytes."""
    began = time.perf_counter()
    flags = ["--periods", str(periods), "--missing", "unknown", "--threads", "2", "--out", f"{history}.out"]
    process = subprocess.Popen([executable, "forecast", history, *flags], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, f"stockroute forecast failed on {history}"
    return time.perf_counter() - began, usage.ru_maxrss / 1024


def against_peers(executable: Path, folder: Path, data: HeldOut, peers: list[str]) -> str:
    planned = data.future.assign(quantity=np.nan) if "price" in data.future else None
    pd.concat([data.past, planned]).to_csv(folder / "history.csv", index=False)
    seconds, _ = run(executable, folder / "history.csv", data.future.date.nunique())
    own = loss(pd.read_csv(folder / "history.csv.out" / "forecast.csv", dtype=NAMES), data)
    losses, times = {}, {}
    for name in peers:
        began = time.perf_counter()
        losses[name] = loss(PEERS[name](data), data)
        times[name] = time.perf_counter() - began
    others = ", ".join(f"{name} {value:.4f}" for name, value in losses.items())
    ratio = f", {seconds / times['AutoETS']:.2f} x AutoETS" if "AutoETS" in times else ""
    return f"{own:.4f} | {others} | {own / min(losses.values()) - 1:+.1%} | {seconds:.1f} s{ratio}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("executable", type=Path, help="a published stockroute")
    parser.add_argument("rows", nargs="*", metavar="ROW", help="names from the first column; all by default")
    parser.add_argument("--data", type=Path)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, usual = Path(scratch), ["last 24 values", "AutoETS", "AutoTheta"]

        def made(length: str, series: int, periods: int) -> Path:
            return histories.write(folder / "made.csv", histories.rows(length, series, periods))

        def public(name: str, periods: int, season: int, peers: list[str]) -> str:
            if args.data is None:
                return "skipped: no --data | | |"
            return against_peers(args.executable, folder, hold_out(args.data / name, periods, season), peers)

        def size(series: int) -> str:
            return "| | | {:.0f} s, {:.0f} MB".format(*run(args.executable, made("weekly", series, 156), 13))

        rows = {
            "carparts": lambda: public("carparts.csv", 12, 12, usual),
            "orange-juice": lambda: public("orange-juice.csv", 12, 1, [*usual, "price regression"]),
            "vn2": lambda: public("vn2-sales.csv", 8, 52, usual),
            "monthly": lambda: against_peers(args.executable, folder, hold_out(made("monthly", 500, 96), 12, 12), usual),
            "short-monthly": lambda: against_peers(args.executable, folder, hold_out(made("monthly", 500, 48), 12, 12), usual),
            "10000-weekly": lambda: size(10_000),
            "100000-weekly": lambda: size(100_000),
        }
        print("| History | Loss | Peers | Against the best | Time |\n|---|--:|---|--:|---|")
        for name in args.rows or rows:
            print(f"| {name} | {rows[name]()} |", flush=True)


if __name__ == "__main__":
    main()
