#!/usr/bin/python3
"""Runs Stockroute, StOpt and the deterministic plan side by side, and prints their ratios as a Markdown table.

Usage: compare.py [ROW ...] [--seed N] [--executable PATH] [--orgym FOLDER]     (run nothing else meanwhile)

Needs the .NET SDK, and on Debian or Ubuntu:
  apt-get install g++ python3-scipy libstopt-dev coinor-libclp-dev libeigen3-dev
"""
import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import chain_rows
import cluster

HERE = Path(__file__).resolve().parent
# No -march=native: Eigen would then align its arrays differently from the packaged StOpt, which crashes.
PEER_FLAGS = "-std=c++17 -O3 -fopenmp -I/usr/include/eigen3 -I/usr/include/coin".split()
PEER_LIBRARIES = "-lstopt -lgeners -lClp -lCoinUtils -lboost_timer".split()


@dataclass(frozen=True)
class Network:
    markets: int
    products: int
    shape: str = "transit"
    periods: int = 12
    scenarios: int = 20

    def __str__(self) -> str:
        size = "" if (self.periods, self.scenarios) == (12, 20) else f", {self.periods} periods, {self.scenarios} scenarios"
        return f"{self.markets} x {self.products} {self.shape}{size}"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    result: dict


def limits(gap: float, threads: int) -> list[str]:
    return ["--gap", str(gap), "--threads", str(threads), "--time-limit", "900"]


class Bench:
    def __init__(self, folder: Path, seed: int, executable: Path | None, orgym: Path | None) -> None:
        self.folder, self.seed, self.orgym = folder, seed, orgym
        self.executable = executable or folder / "app" / "stockroute"
        if executable is None:
            project = HERE.parent / "src" / "Stockroute.Cli"
            subprocess.run(["dotnet", "publish", project, "-c", "Release", "-o", folder / "app"], check=True, stdout=sys.stderr)

    @cache
    def case(self, network: Network) -> Path:
        path = self.folder / str(network).replace(" ", "").replace(",", "-")
        flags = [f"--{name}={getattr(network, name)}" for name in ("shape", "periods", "scenarios")]
        sizes = [str(network.markets), str(network.products)]
        subprocess.run([sys.executable, HERE / "networks.py", *sizes, path, f"--seed={self.seed}", *flags], check=True)
        return path

    def copy(self, case: Path, name: str, **settings: float) -> Path:
        path = Path(shutil.copytree(case, self.folder / name))
        kept = [line for line in (path / "settings.csv").read_text().splitlines() if line.split(",")[0] not in settings]
        (path / "settings.csv").write_text("\n".join(kept + [f"{key},{value}" for key, value in settings.items()]) + "\n")
        return path

    def start(self, case: Path, gap: float, threads: int) -> subprocess.Popen:
        return subprocess.Popen([self.executable, "solve", case, *limits(gap, threads), "--json"], stdout=subprocess.PIPE)

    def solve(self, case: Path, gap: float, threads: int = 2) -> Run:
        return self.run("solve", case, *limits(gap, threads))

    @cache
    def run(self, *arguments: str | Path) -> Run:
        began = time.perf_counter()
        process = subprocess.Popen([self.executable, *arguments, "--json"], stdout=subprocess.PIPE)
        result = json.load(process.stdout)
        _, _, usage = os.wait4(process.pid, 0)
        return Run(time.perf_counter() - began, usage.ru_maxrss / 1024, result)

    @cache
    def mean_plan(self, network: Network) -> float:
        """The solver's time alone, which favours the peer."""
        return float(subprocess.check_output([sys.executable, HERE / "mean_plan.py", f"{self.case(network)}.numbers"]).split()[0])

    @cache
    def peer(self) -> Path:
        subprocess.run(["g++", *PEER_FLAGS, HERE / "stopt_peer.cpp", "-o", self.folder / "peer", *PEER_LIBRARIES], check=True)
        return self.folder / "peer"

    def stopt(self, network: Network, ours: Run, within: float, patience: float) -> str:
        """StOpt is measured against our bound, which is above the optimum and so favours it."""
        command = [self.peer(), f"{self.case(network)}.numbers", str(patience * ours.seconds)]
        two_threads = {**os.environ, "OMP_NUM_THREADS": "2"}
        report = None
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=two_threads) as peer:
            for report in (line for line in peer.stdout if line[0].isdigit()):
                seconds, _, bound = map(float, report.split())
                excess = bound / ours.result["profit_bound"] - 1
                if excess <= within:
                    peer.kill()
                    return f"{ours.seconds / seconds:.2f} x StOpt's {seconds:.1f} s to within {within:.1%}"
        if report is None:
            raise RuntimeError(f"StOpt ended with code {peer.returncode} before its first bound.")
        return f"StOpt is {excess:.1%} too high after {seconds / ours.seconds:.0f} x as long"


def show(name: object, run: Run, ratio: str = "") -> None:
    figures = run.result
    gap = "none" if figures["gap"] is None else f"{figures['gap']:.3%}"
    profits = " | ".join("" if figures[key] is None else f"{figures[key]:,.0f}" for key in ("profit_bound", "expected_profit"))
    print(f"| {name} | {profits} | {gap} | {run.seconds:.1f} | {run.megabytes:.0f} | {ratio} |", flush=True)


MEDIUM, LARGE = Network(50, 20), Network(200, 50)


def against_mean_plan(bench: Bench, shape: str, gap: float) -> None:
    network = Network(50, 20, shape)
    run = bench.solve(bench.case(network), gap)
    show(network, run, f"{run.seconds / bench.mean_plan(MEDIUM):.2f} x the mean plan's {bench.mean_plan(MEDIUM):.1f} s")


def against_medium(bench: Bench, name: object, case: Path, gap: float = 0.0025) -> None:
    run = bench.solve(case, gap)
    show(name, run, f"{run.seconds / bench.solve(bench.case(MEDIUM), 0.0025).seconds:.1f} x {MEDIUM}")


def against_stopt(bench: Bench, network: Network, gap: float, within: float) -> None:
    run = bench.solve(bench.case(network), gap)
    show(network, run, bench.stopt(network, run, within, patience=100))


def example(bench: Bench) -> None:
    for samples in (100, 1000, 10000):
        case = bench.copy(HERE.parent / "examples" / "example2", f"example{samples}", samples=samples)
        show(f"Example 2, {samples:,} samples", bench.solve(case, 0.0001))


def ceiling(bench: Bench, case: Path) -> float:
    """Two one-thread runs at once show how much of a second core the machine really has."""
    one = bench.solve(case, 0.0025, threads=1)
    began = time.perf_counter()
    for process in [bench.start(case, 0.0025, threads=1) for _ in range(2)]:
        process.communicate()
    return 2 * one.seconds / (time.perf_counter() - began)


def threads(bench: Bench) -> None:
    for network in (MEDIUM, LARGE):
        case = bench.case(network)
        one, two = bench.solve(case, 0.0025, threads=1), bench.solve(case, 0.0025)
        show(f"{network}, one thread", one, f"two threads give {one.seconds / two.seconds:.2f} x; two processes give {ceiling(bench, case):.2f} x")


def growth(bench: Bench) -> None:
    for network in (Network(50, 20, periods=24), Network(50, 20, scenarios=40)):
        against_medium(bench, network, bench.case(network))


def workers(bench: Bench, network: Network) -> None:
    case = bench.case(network)
    show(f"{network}, no cluster", bench.solve(case, 0.0025), "; ".join(cluster.describe(bench.executable, case, 0.0025)))


ROWS = {
    "transit": lambda bench: against_mean_plan(bench, "transit", 0.0025),
    "orders": lambda bench: against_mean_plan(bench, "orders", 0.005),
    "hub-stock": lambda bench: against_mean_plan(bench, "hub-stock", 0.01),
    "example": example,
    "threads": threads,
    "3x3": lambda bench: against_stopt(bench, Network(3, 3, periods=6, scenarios=10), 0.0002, within=0.002),
    "200x50": lambda bench: against_medium(bench, LARGE, bench.case(LARGE)),
    "cluster": lambda bench: workers(bench, LARGE),
    "small-cluster": lambda bench: workers(bench, MEDIUM),
    "growth": growth,
    "fixed": lambda bench: against_mean_plan(bench, "fixed", 0.01),
    "risk": lambda bench: against_medium(
        bench, f"{MEDIUM}, risk weight 0.5, tail 0.2", bench.copy(bench.case(MEDIUM), "risk", risk_weight=0.5, risk_tail=0.2), 0.01),
    "10x5": lambda bench: against_stopt(bench, Network(10, 5), 0.0025, within=0.01),
    **{name: lambda bench, rows=rows: [show(*row) for row in rows(bench)] for name, rows in chain_rows.ROWS.items()},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; all by default")
    parser.add_argument("--seed", type=int, default=1, help="of the networks")
    parser.add_argument("--executable", type=Path, help="a published stockroute; by default one is built")
    parser.add_argument("--orgym", type=Path, help="the folder with the published demand paths; without it, fresh ones are drawn")
    args = parser.parse_args()
    if unknown := set(args.rows) - set(ROWS):
        parser.error(f"unknown rows: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.seed, args.executable, args.orgym)
        print("| Case | Bound | Policy | Gap | Seconds | MB | Ratio |\n|---|--:|--:|--:|--:|--:|---|")
        for row in args.rows or ROWS:
            ROWS[row](bench)


if __name__ == "__main__":
    main()
