"""mutants.py [PATTERN]: plants each fault of mutants.toml in a scratch copy, and runs the audit on it.

Only the unit with the fault is compiled again.
"""
import re
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from anchors import replaced_once
from program import BUILD, CORES, ROOT, Build, Unusable, audit_of, failed_checks, report

TIME_LIMIT = 1800  # Seconds for one audit.


def plant(fault, scratch, build, flags=("-O0",)):
    """Builds the command with the fault in it, and gives its path. Most are caught at once, so the build is quick."""
    try:
        text = replaced_once((ROOT / fault["file"]).read_text(), fault["old"], fault["new"])
    except ValueError as error:
        raise Unusable(f"it no longer applies: {error}") from error
    objects = build.compile(build.unit_of(fault["file"]), {fault["file"]: text.encode()}, Path(scratch), flags)
    return build.link([objects], Path(scratch) / "qmpc")


def wrong_outputs(program, checks):
    """Those of the checks that fail for another reason than the monitor of privacy."""
    found = audit_of(program, checks, TIME_LIMIT)["checks"]
    return [check["id"] for check in found if not check["passed"] and not check["summary"].startswith("privacy:")]


def judge(fault, build):
    with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
        try:
            program = plant(fault, scratch, build)
            if "unharmed" in fault and (harmed := wrong_outputs(program, fault["unharmed"])):
                raise Unusable(f"it is meant to break only privacy, but fails {', '.join(harmed)}")
            catchers = failed_checks(program, fault["first"], TIME_LIMIT) or failed_checks(program, [], TIME_LIMIT)
        except Unusable as error:
            return "ERROR", str(error)
        return ("caught", "by " + ", ".join(catchers)) if catchers else ("SURVIVED", "")


def main():
    faults = tomllib.loads((ROOT / "coverage/mutants.toml").read_text())
    faults = {name: fault for name, fault in faults.items() if re.search("".join(sys.argv[1:2]), name)}
    if not faults:
        return "no planted fault has such a name"
    build = Build()
    # The control: with no fault in it, the same procedure must catch nothing.
    harmless = next(iter(faults.values()))
    checks = sorted({check for fault in faults.values() for check in fault["first"]})

    def control():
        with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
            try:
                return failed_checks(plant(harmless | {"new": harmless["old"]}, scratch, build, ()), checks, TIME_LIMIT)
            except Unusable as error:
                return [str(error)]

    caught = []
    with ThreadPoolExecutor(CORES) as pool:
        false_alarms = pool.submit(control)
        for name, (verdict, how) in zip(faults, pool.map(lambda f: judge(f, build), faults.values())):
            kind = "privacy" if "unharmed" in faults[name] else ""
            print(f"{verdict:<9}{name:<37}{kind:<9}{how}", flush=True)
            caught += [kind] if verdict == "caught" else []
    print(f"{len(caught)} of {len(faults)} caught, {caught.count('privacy')} of them faults of privacy alone")
    report("planted", {"total": len(faults), "caught": len(caught)})
    if false_alarms.result():
        return "with no fault planted, these fail too: " + ", ".join(false_alarms.result())
    return 0 if len(caught) == len(faults) else 1


sys.exit(main())
