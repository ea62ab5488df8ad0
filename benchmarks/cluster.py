"""The cluster's row of compare.py: one worker against two, on loopback, and what that projects to."""
import json
import os
import re
import secrets
import subprocess
from dataclasses import dataclass
from pathlib import Path

STORE_JOBS = ("ResponseJob", "BoundJob")
# An evaluation follows 8, 8, 16 and then 32 paths at a time, and only the workers that get one fetch the periods.
MEAN_PATHS, MOST_PATHS = 16, 32


@dataclass(frozen=True)
class Kind:
    worked: float
    megabytes: float


@dataclass(frozen=True)
class ClusterRun:
    """Its seconds count from the first job, which leaves start-up aside."""
    result: dict
    seconds: float
    serial: float
    megabytes: float
    kinds: dict[str, Kind]


def run(executable: Path, case: Path, gap: float, workers: int) -> ClusterRun:
    environment = {**os.environ, "STOCKROUTE_DEBUG": "1", "STOCKROUTE_CLUSTER_SECRET": secrets.token_hex(16)}
    flags = ["--gap", str(gap), "--threads", "2", "--listen", "127.0.0.1:0", "--workers", str(workers), "--json"]
    coordinator = subprocess.Popen([executable, "solve", case, *flags], env=environment, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    address = re.search(r"Listening on (\S+)\.", coordinator.stderr.readline())[1]
    command = [executable, "worker", "--join", address, "--threads", "1"]
    helpers = [subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) for _ in range(workers)]
    output, log = coordinator.communicate()
    for helper in helpers:
        helper.terminate()
        helper.wait()
    megabytes, seconds, serial = map(float, re.search(r"with (\S+) MB of traffic. Of (\S+) s since the first, (\S+) s", log).groups())
    lines = re.findall(r"(\w+): .* (\S+) s worked, (\S+) MB out, (\S+) MB back", log)
    kinds = {name: Kind(float(worked), float(out) + float(back)) for name, worked, out, back in lines}
    return ClusterRun(json.loads(output), seconds, serial, megabytes, kinds)


def projected(one: ClusterRun, two: ClusterRun, machines: int, gigabits: float) -> float:
    """For machines of two threads. Nothing overlaps, and all traffic crosses the coordinator's link."""
    threads = 2 * machines
    stores = sum(one.kinds[name].worked for name in STORE_JOBS) / threads
    paths = one.kinds["PathJob"].worked / min(threads, MEAN_PATHS)
    megabytes = one.megabytes + (two.megabytes - one.megabytes) * (min(machines, MOST_PATHS) - 1)
    return one.serial + stores + paths + megabytes * 0.008 / gigabits


def describe(executable: Path, case: Path, gap: float, repeats: int = 3) -> list[str]:
    """Of the pair of runs with the median ratio."""
    pairs = sorted(((run(executable, case, gap, 1), run(executable, case, gap, 2)) for _ in range(repeats)), key=lambda pair: pair[0].seconds / pair[1].seconds)
    one, two = pairs[repeats // 2]
    rounds = one.result["iterations"]
    jobs = sum(kind.megabytes for kind in one.kinds.values())
    return [
        f"one worker {one.seconds:.1f} s, two {two.seconds:.1f} s; ratios " + ", ".join(f"{a.seconds / b.seconds:.2f}" for a, b in pairs),
        f"with reading and set-up, {one.result['seconds'] / two.result['seconds']:.2f} x; the same bound: {one.result['profit_bound'] == two.result['profit_bound']}",
        f"serial: {one.serial / rounds:.2f} s a round, {one.serial / one.seconds:.1%} of one worker's time",
        *(f"{name}: {kind.worked / rounds:.1f} s and {kind.megabytes / rounds:.0f} MB a round" for name, kind in one.kinds.items()),
        f"fetched: {one.megabytes - jobs:.0f} MB, and {two.megabytes - one.megabytes:.0f} MB for the second worker",
        *(f"projection for {machines} machines at {gigabits} Gb/s: {projected(one, two, machines, gigabits):.0f} s" for machines in (16, 64) for gigabits in (1, 10)),
    ]
