"""The rows of compare.py for chains with stock at every tier. Each yields a name, a plain solve, and how it compares."""
from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import bills
import classics
import orgym
import safety_stock
from chains import Chain

if TYPE_CHECKING:
    from compare import Bench, Run

Rows = Iterator[tuple[str, "Run", str]]


def solve(bench: Bench, case: Path) -> Run:
    return bench.run("solve", case, "--threads", "2")


def simulate(bench: Bench, case: Path, *paths: str | Path) -> float:
    bench.run("solve", case, "--out", f"{case}.plan")
    return bench.run("simulate", case, "--policy", f"{case}.plan/policy.stockroute", *paths).result["expected_profit"]


def write(bench: Bench, shape: str, markets: int, products: int, means: bool = False) -> Path:
    folder = bench.folder / f"{shape}-{markets}-{products}-{means}"
    Chain(shape, markets, products, seed=bench.seed, means=means).write(folder)
    return folder


def against_rule(bench: Bench, shape: str) -> Rows:
    """The rule is tuned for the forecast, and both meet the same 24 fresh paths: as forecast, and 15% below and above it."""
    case = write(bench, shape, 50, 20)
    run, exact = solve(bench, case), bench.run("solve", write(bench, shape, 50, 20, means=True), "--method", "exact")
    rule = safety_stock.Rule(Chain(shape, 50, 20, seed=bench.seed))
    factors, gains = rule.tune(), []
    for ratio in (1, 0.85, 1.15):
        demand, history = (ratio * rule.draw(24, seed=2)).round(2), Path(f"{case}.{ratio}.csv")
        safety_stock.write_history(demand, history)
        gains.append(f"{simulate(bench, case, '--replay', history) / rule.run(demand, *factors).mean() - 1:+.2%}")
    yield f"50 x 20 {shape}", run, f"{run.seconds / exact.seconds:.1f} x exact's {exact.seconds:.1f} s on means; {', '.join(gains)} on the rule"


def with_rules(bench: Bench) -> Rows:
    """The baseline is that of `stockroute compare`: the tuned rule, in economic quantities that are rounded to the same lots."""
    for shape in ("depots", "retail", "assembly"):
        case = bench.folder / f"{shape}-rules"
        Chain(shape, 50, 20, seed=bench.seed, rules=True).write(case)
        run, plain = solve(bench, case), solve(bench, write(bench, shape, 50, 20))
        lead = bench.run("compare", case, "--fresh", "--paths", "24").result
        rule = lead["strategies"][1]["expected_profit"]
        gain = f"{lead['advantage'] / rule:+.2%} +- {lead['advantage_error'] / rule:.2%} on the rule"
        yield f"50 x 20 {shape}, with rules", run, f"{run.seconds / plain.seconds:.1f} x without them; {gain}"


def on_means(bench: Bench) -> Rows:
    """Our sparse solver beside HiGHS, on the same LP."""
    for shape in ("depots", "retail", "assembly"):
        case = write(bench, shape, 50, 20, means=True)
        run, exact = solve(bench, case), bench.run("solve", case, "--method", "exact")
        yield f"50 x 20 {shape}, on means", run, f"{run.seconds / exact.seconds:.2f} x exact's {exact.seconds:.1f} s"


def large(bench: Bench) -> Rows:
    run, medium = solve(bench, write(bench, "depots", 200, 50)), solve(bench, write(bench, "depots", 50, 20))
    yield "200 x 50 depots", run, f"{run.seconds / medium.seconds:.1f} x 50 x 20"


def bill(bench: Bench, items: int, levels: int) -> Rows:
    case = bench.folder / f"bill-{items}"
    bills.write(items, levels, case, bench.seed)
    yield f"{items} items in {levels} levels", solve(bench, case), f"{simulate(bench, case, '--replay', f'{case}.history.csv'):,.0f} on its 24 fresh paths"


def classic(bench: Bench) -> Rows:
    for name, best in classics.BEST.items():
        runs = []
        for periods in (40, 80):
            classics.write(name, periods, bench.folder / f"{name}-{periods}")
            runs.append(solve(bench, bench.folder / f"{name}-{periods}"))
        cost = (runs[0].result["expected_profit"] - runs[1].result["expected_profit"]) / 40
        yield name, runs[1], f"{cost:.2f} a period, {cost / best - 1:+.1%} on the published cost"


def network(bench: Bench) -> Rows:
    for kind, published in (("backlog", 847.7), ("lost", 830.6)):
        case = bench.folder / f"orgym-{kind}"
        orgym.write(kind, case, bench.orgym)
        run = solve(bench, case)
        paths = ["--replay", f"{case}.history.csv"] if bench.orgym else ["--paths", "1000"]
        yield f"OR-Gym, {kind}", run, f"{simulate(bench, case, *paths):.1f} against the published {published}"


ROWS = {
    **{shape: lambda bench, shape=shape: against_rule(bench, shape) for shape in ("depots", "retail", "assembly")},
    "means": on_means,
    "rules": with_rules,
    "large-depots": large,
    "bill": lambda bench: bill(bench, 120, 6),
    "large-bill": lambda bench: bill(bench, 600, 8),
    "classics": classic,
    "orgym": network,
}
