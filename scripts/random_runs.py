"""random_runs.py QMPC [COUNT [SEED]]: commands with random options, within the theorems and far outside.

Each must end with a result or a clear error: never with a signal, a broken invariant or a hang.
"""
import argparse
import collections
import json
import os
import random
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TIME_LIMIT = 600  # Seconds for one command.


def port(name: str, address: int, kind: str = "number") -> dict[str, str | int]:
    return {"name": name, "type": kind, "address": address, "width": 1}


FILES = {
    "bits.txt": "3 7\n2 2 2\n2 1 1\n2 1 0 2 4 AND\n2 1 1 3 5 XOR\n2 1 4 5 6 OR\n",
    "field.txt": "2 4\n2 1 1\n2 1 1\n2 1 0 1 2 AMul\n2 1 2 0 3 ASub\n",
    "switch.json": json.dumps({
        "bristol": "2 4\n2 1 1\n2 1 1\n2 1 0 1 2 AMul\n2 1 2 1 3 AAdd\n",
        "info": {"inputs": [port("on", 0, "bool"), port("a", 1)], "outputs": [port("r", 2), port("s", 3)]},
    }),
}


class Draw(random.Random):
    """The words of one command."""

    def __init__(self, seed: str, adversaries: list[str]) -> None:
        super().__init__(seed)
        self.adversaries = adversaries
        self.words: list[str] = []

    def maybe(self, chance: float, option: str, *values: object) -> bool:
        if self.random() >= chance:
            return False
        self.words += [option, str(self.choice(values))] if values else [option]
        return True

    def population(self, n: int) -> None:
        self.maybe(1, "-n", n)
        t = self.choice([0, 1, 1, n // 8, (n - 1) // 3, (n - 1) // 3, n // 2, n - 1])
        ids = ",".join(map(str, self.sample(range(1, n + 1), t)))
        if not (ids and self.maybe(0.3, "--corrupt-ids", ids)):
            self.maybe(1, "-t", t)

    def run_options(self, n: int, asynchronous: bool) -> None:
        self.population(n)
        self.maybe(1 if asynchronous else 0.1, "--network", "async" if asynchronous else "sync")
        self.maybe(0.9, "--beyond-threshold")
        self.maybe(0.7, "--adversary", *self.adversaries)
        self.maybe(0.9 if n > 10 else 0.5, "--quorum-size", 4, 4, 4, 5, 7, min(n, 9))
        self.maybe(0.15, "--failure", 0, 0.5, "2^-40")
        self.maybe(0.3, "--sizes", "certified", "scaled", "printed")

    def evaluation(self) -> None:
        asynchronous = self.random() < 0.25
        n = self.randint(4, 10 if asynchronous else self.choice([8, 14, 40]))
        circuit = self.choice([*FILES, *FILES, "sum", "product", *(["auction"] if n < 6 and not asynchronous else [])])
        self.words += ["eval", circuit]
        self.run_options(n, asynchronous)
        self.maybe(1, "--gadget", "lean", "lean", "lean", *(["paper", "flat"] if n < 9 else []), *([] if asynchronous else ["committee", "random-committee", "disjoint"]))
        self.maybe(0.1, "--quorums", 1, 2, 3)
        self.maybe(0.3, "--schedule", "printed", "pipelined")
        linear = self.maybe(0.02 if asynchronous else 0.35, "--cmpc", "linear")
        parts = [part for part in ("ba", "vss", "cmpc", "count", "coin") if self.random() < (0.02 if linear and part == "cmpc" else 0.1)]
        if self.random() < 0.5:
            parts.append("quorums")
            self.maybe(0.5, "--corrupt-seats", 0, 1, 2, 3)
        if parts:
            self.maybe(1, "--ideal", ",".join(parts))
        self.maybe(0.02 if asynchronous else 0.45, "--group", 0, 1, 1, 2, 5)
        self.maybe(0.25, "--field", 5, 29, 101, 101, 65537, 2**61 - 1)
        self.maybe(0.1, "--signed")
        self.maybe(0.05, "--bit-order", "msb")
        if circuit in FILES:
            self.maybe(0.15, "--width", 1, 2, 3)
            self.maybe(0.3, "--owners", f"{self.randint(1, n)},{self.randint(1, n)}")
            self.maybe(0.3, "--reveal-to", f"all,{self.randint(1, n)}", f"{self.randint(1, n)},{self.randint(1, n)}")
        self.maybe(0.1, "--save", f"saved-{self.getrandbits(64)}.json")

    def building(self) -> None:
        asynchronous = self.random() < 0.3
        self.words.append("quorums")
        self.run_options(self.randint(4, 14 if asynchronous else 40), asynchronous)
        self.maybe(0.3, "--ideal", "ba", "vss", "ba,vss", "cmpc")

    def counting(self) -> None:
        n = self.choice([1, 4, 17, 300, 2048])
        self.words += ["count", "-n", str(n), "--threshold", str(self.randint(0, n + 1))]
        self.maybe(0.5, "--flags", self.randint(0, n + 1))
        self.maybe(0.5, "--adversary", *self.adversaries)
        self.maybe(0.4, self.choice(["--as-printed", "--naive"]))

    def planning(self) -> None:
        n = self.choice([4, 5, 25, 1000, 10**6, 2**32])
        self.words += ["plan", "-n", str(n)]
        if self.maybe(0.4, "--gates", 1, 2, 50, 10**6, 10**12):
            self.maybe(0.5, "--depth", 0, 1, 7, 10**5)
        else:
            self.maybe(1, "--circuit", "sum", "product", *FILES)
        self.maybe(0.2, "--quorums", 1, 3, n)
        self.maybe(0.1, "--committees", 1, 16)
        self.maybe(0.1, "--bad-from", "1/2", "2/3", "1/1")
        self.maybe(0.9, "-t", 0, 1, n // 10, n // 4, n // 2, n)
        self.maybe(0.4, "--failure", 0, 1e-300, 1e-12, 0.5, 1)
        self.maybe(0.3, "--quorum-size", 4, 100, n)
        self.maybe(0.3, "--network", "async")
        self.maybe(0.3, "--cmpc", "linear")

    def sweeping(self) -> None:
        self.words += ["sweep", self.choice(["layered", "random", "sum", "product"]), "-n", self.choice(["4", "8,13", "1048576"]), "--budget", "0.1"]
        self.maybe(0.7, "--gadget", "lean", "paper,flat", "committee", "random-committee,disjoint")
        self.maybe(0.2, "--failure", 0, "2^-40")
        self.maybe(0.4, "--cmpc", "linear", "bgw,linear")
        self.maybe(0.4, "--network", "sync", "async")
        self.maybe(0.5, "--corrupt-share", 0.1, 0.3, 0.6)
        self.maybe(0.5, "--beyond-threshold")
        self.maybe(0.4, "--quorum-size", 4, 7)
        self.maybe(0.3, "--gates", 0, 1, 2, 30)
        self.maybe(0.2, "--depth", 0, 1, 3)
        self.maybe(0.2, "--ideal", "ba", "vss", "cmpc", "count")
        self.maybe(0.3, "--build-quorums")

    def command(self) -> list[str]:
        kinds = [self.evaluation, self.building, self.counting, self.planning, self.sweeping]
        self.choices(kinds, [80, 8, 4, 4, 4])[0]()
        self.maybe(1, "--seed", self.getrandbits(32))
        self.maybe(0.5, "--json")
        return self.words


def ending(command: list[str], folder: str) -> str:
    """Such as "status 0", or what went wrong in capitals."""
    try:
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=TIME_LIMIT, check=False)
    except subprocess.TimeoutExpired:
        return "NO END"
    if run.returncode not in (0, 1, 2):
        return f"SIGNAL OR STATUS {run.returncode}"
    said = run.stderr if run.returncode == 2 else run.stdout + run.stderr
    if not said or "a fault of qmpc itself" in run.stderr:
        return "NO RESULT AND NO CLEAR ERROR: " + run.stderr.strip()
    return f"status {run.returncode}"


def main() -> int:
    parser = argparse.ArgumentParser(prog="./check runs")
    parser.add_argument("qmpc", help=argparse.SUPPRESS)
    parser.add_argument("count", nargs="?", type=int, default=5000)
    parser.add_argument("seed", nargs="?", type=int, default=1)
    arguments = parser.parse_args()
    qmpc = str(Path(arguments.qmpc).resolve())
    adversaries = json.loads(subprocess.check_output([qmpc, "list", "--json"]))["adversaries"]
    commands = [Draw(f"{arguments.seed} {k}", adversaries).command() for k in range(arguments.count)]
    endings: collections.Counter[str] = collections.Counter()
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for name, text in FILES.items():
            Path(folder, name).write_text(text)
        for words, end in zip(commands, pool.map(lambda words: ending([qmpc, *words], folder), commands)):
            clean = end.startswith("status")
            endings[end if clean else "faults"] += 1
            if not clean:
                print(f"{end}\n  ./run {shlex.join(words)}", flush=True)
    print(", ".join(f"{end}: {count}" for end, count in sorted(endings.items())))
    return 1 if endings["faults"] else 0


sys.exit(main())
