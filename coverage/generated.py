"""Measures the audit with faults that a program has made from the syntax tree of the protocols."""
import argparse
import json
import random
import re
import subprocess
import sys
import time
import tomllib
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor

import faults as generator
from anchors import replaced_once
from program import BUILD, CORES, ROOT, Build, Unusable, failed_checks, limit_memory, report, run

FOLDER = BUILD / "faults"
CATCHERS = FOLDER / "catchers.json"  # What caught each fault last time. It only decides what is tried first.
SYNC = "-n 7 --quorum-size 4"
ASYNC = "-n 9 --quorum-size 9 --network async --ideal quorums"
BITS = "--input 1 --input 1"
# Every protocol runs here, with a threshold above 0 and nobody corrupt.
HONEST_RUNS = [
    f"eval product {SYNC} --gadget lean", f"eval faults/and.txt {BITS} {SYNC}", "eval auction -n 4 --gadget flat",
    "count -n 300 --threshold 270", "count -n 2048 --threshold 616", "eval product -n 5 --network async --gadget flat",
    f"eval faults/and.txt {BITS} {ASYNC} --gadget lean", "eval sum -n 6 --network async",
    "eval sum -n 60 --network async --gadget lean --ideal quorums,cmpc",
    f"eval auction {SYNC} --gadget lean --cmpc linear", "eval auction -n 6 --gadget committee",
    f"eval faults/and.txt {BITS} {SYNC} --cmpc linear",
    *(f"replay faults/{name}.json" for name in ("feldman-micali-sync", "graded-vss-sync", "ba-async", "build-quorums-sync", "build-quorums-async")),
]
MODELLED = (r"impl/(blocks/(resharing|sync/(phase_king|echo|pieces|coded_agreement|broadcast|vss_\w+|multiplication|cmpc))"
            r"|paper/sync/gen_rand|runtime/algebra/(shamir|berlekamp_welch))\.cpp")
PROTOCOLS = r"impl/(paper/(sync/(mpc|input_commitment|circuit_eval|gen_rand|output)|gadget)|extensions/pipelined_mpc)\.cpp"
# Without the ploys that follow the view, the adversary changes only what its honest code sends.
OLD_ADVERSARY = ("runs/world.cpp", "ensure(probes_.cluster == nullptr",
                 "std::erase_if(conditions_.attack, [](const Ploy& m) { return follows_the_view(m.tactic); });"
                 "ensure(probes_.cluster == nullptr")


def build_switched(build, old_adversary):
    """The faults, and the command with a switch for each. The objects are kept until impl/ changes."""
    units = [unit for unit in build.compiles if "/qmpc_impl.dir/" in unit[-1]]
    inputs = [*map(build.object_of, units), ROOT / "coverage/faults.py", ROOT / "coverage/fault_switch.hpp"]
    index = FOLDER / "index.json"
    if not index.exists() or index.stat().st_mtime < max(path.stat().st_mtime for path in inputs):
        faults, jobs = [], []
        flags = ["-D_GLIBCXX_ASSERTIONS", "-include", str(ROOT / "coverage/fault_switch.hpp")]
        with ThreadPoolExecutor(CORES) as pool:
            for unit in units:
                parsing = [flag for flag in unit if flag.startswith(("-I", "-D", "-std"))] + ["-w"]
                if texts := generator.switch_unit(ROOT, unit[-1], parsing, faults):
                    jobs.append(pool.submit(build.compile, unit, texts, FOLDER, flags))
        index.write_text(json.dumps({"faults": faults, "objects": [job.result() for job in jobs]}))
    made = json.loads(index.read_text())
    if old_adversary:
        path, old, new = OLD_ADVERSARY
        text = replaced_once((ROOT / path).read_text(), old, new)
        made["objects"].append(build.compile(build.unit_of(path), {path: text.encode()}, FOLDER))
    return made["faults"], build.link(made["objects"], FOLDER / "qmpc")


def write_honest_inputs(program):
    (FOLDER / "and.txt").write_text("1 3\n2 1 1\n1 1\n2 1 0 1 2 AND\n")
    run([program, *"eval sum -n 24 --quorum-size 5 --ideal quorums --gadget lean --save faults/any.json".split()], check=True)
    for name in re.findall(r"faults/([\w-]+)-(a?sync)\.json", " ".join(HONEST_RUNS)):
        scenario = json.loads((FOLDER / "any.json").read_text()) | dict(zip(("subject", "network"), name))
        (FOLDER / f"{'-'.join(name)}.json").write_text(json.dumps(scenario))


class Judge:
    """Runs a fault only where it would change a value, and first where others near it were caught."""

    def __init__(self, program, pool, only_checks=None):
        self.program = program
        self.catches = defaultdict(Counter)
        self.catchers = json.loads(CATCHERS.read_text()) if CATCHERS.exists() else {}
        for name, check in self.catchers.items():
            for place in places(name):
                self.catches[place][check] += 1
        names = json.loads(run([program, "list", "--json"], check=True).stdout)
        self.honest = dict(zip(HONEST_RUNS, pool.map(lambda job: self.survey(self.fails_honestly, job), HONEST_RUNS)))
        checks = only_checks or names["checks"] + names["errata"]
        self.checks = dict(zip(checks, pool.map(lambda job: self.survey(self.fails_check, job), checks)))
        # The control: with no fault on, nothing may fail. What does says nothing of a fault.
        self.broken = [job for job, found in (self.honest | self.checks).items() if found is None]
        self.checks = {check: found for check, found in self.checks.items() if found}

    def fails_honestly(self, command, seconds, variables):
        try:
            return run([self.program, *command.split()], variables, timeout=seconds).returncode != 0
        except subprocess.TimeoutExpired:
            return True

    def fails_check(self, check, seconds, variables):
        try:
            return "".join(failed_checks(self.program, [check], seconds, variables))
        except Unusable as error:
            return f"{check}, where {str(error).splitlines()[0][:40]}"

    def survey(self, fails, job):
        log, start = FOLDER / (re.sub(r"\W", "", job) + ".log"), time.monotonic()
        if fails(job, 3600, {"QMPC_FAULT_LOG": str(log)}):
            return None
        return time.monotonic() - start, set(map(int, log.read_text().split()))

    def first_to_fail(self, fails, jobs, number, name):
        place = places(name)

        def promise(job):
            if job == self.catchers.get(name):
                return 1e6
            return sum(self.catches[p][job] * weight for p, weight in zip(place, (8, 2, 0.1))) + (1 if "outputs" in job else 0.3)

        for job in sorted((job for job in jobs if number in jobs[job][1]), key=lambda job: (jobs[job][0] + 0.1) / promise(job)):
            if how := fails(job, 5 + 8 * jobs[job][0], {"QMPC_FAULT": str(number)}):
                for p in place:
                    self.catches[p][job] += 1
                return how
        return None

    def passes_honest_runs(self, number, name):
        return not self.first_to_fail(self.fails_honestly, self.honest, number, name)

    def catcher(self, number, name):
        how = self.first_to_fail(self.fails_check, self.checks, number, name)
        if how:
            self.catchers[name] = how.split(",")[0]
        return how


def places(name):
    """Its function, its file and its folder."""
    return name.split(":")[0], name.split()[0], name.rsplit(" ")[0].rsplit("/", 1)[0]


def harmless_faults(faults):
    """The names that harmless.toml argues for. An argument for no fault is an error."""
    names = set()
    for title, entry in tomllib.loads((ROOT / "coverage/harmless.toml").read_text()).items():
        for pattern in entry["faults"]:
            wanted = re.compile(".*".join(map(re.escape, pattern.split("…"))))
            matches = {fault["name"] for fault in faults if wanted.fullmatch(fault["name"].removeprefix("impl/"))}
            if not matches or not entry["because"]:
                sys.exit(f"harmless.toml: [{title}] has no argument, or no fault is {pattern}")
            names |= matches
    return names


def draw_sample(judge, faults, options, pool):
    """Those that pass the honest runs, in the order of the seed, and how many were set aside on the way."""
    numbers = [k for k, fault in enumerate(faults) if re.search(options.only, fault["name"])]
    numbers.sort(key=lambda k: random.Random(f"{options.seed} {faults[k]['name']}").random())
    sample, drawn = [], 0
    while drawn < len(numbers) and len(sample) < options.sample:
        batch = numbers[drawn : drawn + options.sample - len(sample)]
        passes = pool.map(lambda k: judge.passes_honest_runs(k, faults[k]["name"]), batch)
        sample += [k for k, passed in zip(batch, passes) if passed]
        drawn += len(batch)
    return sample, drawn - len(sample)


def main():
    parser = argparse.ArgumentParser(prog="./check mutants generated", description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="picks the sample")
    parser.add_argument("--sample", type=int, default=400, help="of the faults that pass honest runs")
    parser.add_argument("--only", default="", help="a pattern for the names of faults")
    parser.add_argument("--old-adversary", action="store_true", help="without rules, twins and coin-aware")
    parser.add_argument("--replay", nargs="?", const="blocks", choices=["blocks", "protocols"],
                        help="only model-replay and mpc-replay, on the modelled blocks or on Protocols 1 to 3")
    options = parser.parse_args()
    if options.replay:
        options.only = options.only or (MODELLED if options.replay == "blocks" else PROTOCOLS)
    FOLDER.mkdir(exist_ok=True)
    faults, program = build_switched(Build(), options.old_adversary)
    harmless = harmless_faults(faults)
    limit_memory()
    write_honest_inputs(program)
    with ThreadPoolExecutor(CORES) as pool:
        judge = Judge(program, pool, ["model-replay", "mpc-replay"] if options.replay else None)
        if judge.broken and not options.old_adversary:
            return "with no fault on, these fail: " + ", ".join(judge.broken)
        sample, set_aside = draw_sample(judge, faults, options, pool)
        suspects = [k for k in sample if faults[k]["name"] not in harmless]
        survivors = []
        for k, how in zip(suspects, pool.map(lambda k: judge.catcher(k, faults[k]["name"]), suspects)):
            print(f"{'caught' if how else 'SURVIVED':<9}{faults[k]['name']} (line {faults[k]['line']}){f' by {how}' if how else ''}", flush=True)
            survivors += [] if how else [faults[k]["name"]]
    if not options.old_adversary and not options.replay:
        CATCHERS.write_text(json.dumps(judge.catchers))
    counts = {"total": len(sample) + set_aside, "fail_honest_runs": set_aside, "caught": len(suspects) - len(survivors),
              "harmless": len(sample) - len(suspects), "survived": len(survivors)}
    rate = counts["caught"] / max(len(suspects), 1)
    print(f"of {len(faults)} generated faults, seed {options.seed} drew {counts}: {rate:.1%} of the harmful ones were caught")
    replayed = {"blocks": "replay", "protocols": "replay_protocols"}
    report(replayed.get(options.replay, "old_adversary" if options.old_adversary else "generated"),
           counts | {"made": len(faults), "seed": options.seed, "only": options.only, "survivors": survivors})
    return 0 if rate >= 0.95 or options.old_adversary else 1


if __name__ == "__main__":
    sys.exit(main())
