"""mutants.py [PATTERN]: plants each fault of mutants.toml in a scratch copy, and runs the audit on it.

Only the unit with the fault is compiled again. It is linked in place of the one in build/, with
the build's own commands.
"""
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from anchors import find_once

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
TIME_LIMIT = 900  # Seconds for one audit.


class Unusable(Exception):
    """The fault says nothing about the checks."""


def run(command, **options):
    return subprocess.run(command, cwd=BUILD, capture_output=True, text=True, **options)


def build_commands():
    lines = run(["ninja", "-t", "commands", "qmpc"], check=True).stdout.splitlines()
    link = next(part for part in lines[-1].split("&&") if " -o qmpc " in part)
    return [shlex.split(line) for line in lines if " -c " in line], shlex.split(link)


def replace_option(command, option, value):
    at = command.index(option) + 1
    return command[:at] + [str(value)] + command[at + 1 :]


def plant(fault, scratch, compiles, link):
    """Builds the command with the fault in it, and gives its path."""
    original = ROOT / fault["file"]
    text = original.read_text()
    try:
        start, end = find_once(text, fault["old"])
    except ValueError as error:
        raise Unusable(f"it no longer applies: {error}") from error
    shutil.copytree(original.parent, scratch / "copy")
    planted = scratch / "copy" / original.name
    planted.write_text(text[:start] + fault["new"] + text[end:])

    units = [c for c in compiles if f'"{original}"' in Path(c[-1]).read_text()]
    if len(units) != 1:
        raise Unusable("it is not in a .cpp file of a folder that is compiled as one unit")
    (scratch / "unit.cpp").write_text(Path(units[0][-1]).read_text().replace(str(original), str(planted)))
    command = units[0][:-1] + [str(scratch / "unit.cpp"), "-w", "-O1"]
    command = replace_option(replace_option(command, "-o", scratch / "unit.o"), "-MF", scratch / "unit.d")
    replaced = BUILD / units[0][units[0].index("-o") + 1]
    others = [part for part in link[1:] if BUILD / part != replaced]
    linking = replace_option([link[0], str(scratch / "unit.o")] + others, "-o", scratch / "qmpc")
    for step in command, linking:
        result = run(step)
        if result.returncode != 0:
            raise Unusable("it does not compile:\n" + result.stderr[:2000])
    return scratch / "qmpc"


def failed_checks(program, only, scratch):
    """Those of the named checks, or of all, that reject the program."""
    command = [program, "audit", "--json", "--failures", scratch] + (["--only", ",".join(only)] if only else [])
    try:
        result = run(command, timeout=TIME_LIMIT, env=os.environ | {"QMPC_THREADS": "1"})
    except subprocess.TimeoutExpired as error:
        raise Unusable("the audit did not end") from error
    if result.returncode not in (0, 1):
        raise Unusable(f"the audit ended with status {result.returncode}: {result.stderr[:300]}")
    audit = json.loads(result.stdout)
    return [check["id"] for check in audit["checks"] if not check["passed"]] + [
        erratum["id"] for erratum in audit["errata"] if not erratum["repair_holds"]
    ]


def judge(fault, commands):
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        scratch = Path(folder)
        try:
            program = plant(fault, scratch, *commands)
            if "unharmed" in fault and (harmed := failed_checks(program, fault["unharmed"], scratch)):
                raise Unusable(f"it is meant to break only privacy, but fails {', '.join(harmed)}")
            catchers = failed_checks(program, fault["first"], scratch) or failed_checks(program, [], scratch)
        except Unusable as error:
            return "ERROR", str(error)
        return ("caught", "by " + ", ".join(catchers)) if catchers else ("SURVIVED", "")


def main():
    faults = tomllib.loads((ROOT / "coverage/mutants.toml").read_text())
    faults = {name: fault for name, fault in faults.items() if re.search("".join(sys.argv[1:2]), name)}
    if not faults:
        return "no planted fault has such a name"
    commands = build_commands()
    # The control: with no fault in it, the same procedure must catch nothing.
    harmless = next(iter(faults.values()))
    checks = sorted({check for fault in faults.values() for check in fault["first"]})

    def control():
        with tempfile.TemporaryDirectory(dir=BUILD) as folder:
            try:
                program = plant(harmless | {"new": harmless["old"]}, Path(folder), *commands)
                return failed_checks(program, checks, folder)
            except Unusable as error:
                return [str(error)]

    caught = []
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        false_alarms = pool.submit(control)
        for name, (verdict, how) in zip(faults, pool.map(lambda f: judge(f, commands), faults.values())):
            kind = "privacy" if "unharmed" in faults[name] else ""
            print(f"{verdict:<9}{name:<37}{kind:<9}{how}", flush=True)
            caught += [kind] if verdict == "caught" else []
    print(f"{len(caught)} of {len(faults)} caught, {caught.count('privacy')} of them faults of privacy alone")
    if false_alarms.result():
        return "with no fault planted, these fail too: " + ", ".join(false_alarms.result())
    return 0 if len(caught) == len(faults) else 1


sys.exit(main())
