"""seeds.py QMPC [COUNT [FIRST]]: the audit at each of many seeds, one on each core.

It fails if an audit fails, or if a verdict or a checked part is not the same at all seeds.
QMPC_AUDIT_ONLY is passed on as --only.
"""
import argparse
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple


class Result(NamedTuple):
    complaints: str  # Empty if the audit passed.
    verdicts: dict[str, str]
    by_chance: list[str]  # Checks and errata that needed further seeds.


def result_in(audit: dict[str, Any], complaints: str) -> Result:
    verdicts = {erratum["id"]: f"confirmed: {erratum['confirmed']}" for erratum in audit["errata"]}
    for claim in audit["claims"]:
        marks = "".join("x" if part["checked"] else "-" for part in claim["parts"])
        verdicts[claim["id"]] = f"{claim['verdict']} [{marks}]"
    texts = [(check["id"], check["summary"]) for check in audit["checks"]]
    texts += [(erratum["id"], erratum["repaired"]) for erratum in audit["errata"]]
    return Result(complaints, verdicts, [name for name, text in texts if "By chance this seed failed" in text])


def audit_at(qmpc: str, seed: int) -> Result:
    command = [qmpc, "audit", "--json", "--seed", str(seed), "--failures", f"qmpc-failures/seed-{seed}"]
    if only := os.environ.get("QMPC_AUDIT_ONLY"):
        command += ["--only", only]
    run = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"QMPC_THREADS": "1"}, check=False)
    complaints = "" if run.returncode == 0 else f"exit status {run.returncode}\n{run.stderr}"
    return result_in(json.loads(run.stdout), complaints) if run.stdout else Result(complaints, {}, [])


def main() -> int:
    parser = argparse.ArgumentParser(prog="./check seeds")
    parser.add_argument("qmpc", help=argparse.SUPPRESS)
    parser.add_argument("count", nargs="?", type=int, default=20)
    parser.add_argument("first", nargs="?", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.count < 1 or arguments.first < 0:
        parser.error("the count must be at least 1, and the first seed at least 0")
    seeds = range(arguments.first, arguments.first + arguments.count)
    first: dict[str, str] | None = None
    bad = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for seed, result in zip(seeds, pool.map(lambda seed: audit_at(arguments.qmpc, seed), seeds)):
            first = first or result.verdicts
            changes = [f"{name} is {now}, and was {first.get(name)}" for name, now in result.verdicts.items() if now != first.get(name)]
            faults = "\n".join(filter(None, [result.complaints, *changes]))
            chance = f" (further seeds for {', '.join(result.by_chance)})" if result.by_chance else ""
            print(f"seed {seed}: {faults or 'passed'}{chance}", flush=True)
            bad += bool(faults)
    print(f"{len(seeds) - bad} of {len(seeds)} seeds passed with the same verdicts")
    return 1 if bad else 0


sys.exit(main())
