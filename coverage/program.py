"""Builds the command with some units replaced, by the commands of build/, and runs its audit."""
import json
import os
import resource
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
CORES = len(os.sched_getaffinity(0))


class Unusable(Exception):
    """The fault says nothing about the checks."""


def run(command, variables=None, **options):
    environment = os.environ | {"QMPC_THREADS": "1", "QMPC_PROOFS": str(BUILD / "proofs/checked")} | (variables or {})
    return subprocess.run(command, cwd=BUILD, capture_output=True, text=True, env=environment, **options)


def limit_memory():
    """For this process and those that it starts."""
    resource.setrlimit(resource.RLIMIT_DATA, (6 << 30, 6 << 30))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def with_option(command, option, value):
    at = command.index(option) + 1
    return command[:at] + [str(value)] + command[at + 1 :]


class Build:
    def __init__(self):
        lines = run(["ninja", "-t", "commands", "qmpc"], check=True).stdout.splitlines()
        self.compiles = [shlex.split(line) for line in lines if " -c " in line]
        self.linking = shlex.split(next(part for part in lines[-1].split("&&") if " -o qmpc " in part))

    def unit_of(self, path):
        units = [c for c in self.compiles if f'"{ROOT / path}"' in Path(c[-1]).read_text()]
        if len(units) != 1:
            raise Unusable("it is not in a .cpp file of a folder that is compiled as one unit")
        return units[0]

    @staticmethod
    def object_of(unit):
        return BUILD / unit[unit.index("-o") + 1]

    def compile(self, unit, texts, folder, flags=()):
        """The unit with these texts in place of some files. Gives the two object files, old and new."""
        source = Path(unit[-1]).read_text()
        for path, text in texts.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(text)
            source = source.replace(str(ROOT / path), str(folder / path))
        copy = folder / Path(unit[-1]).name
        copy.write_text(source)
        command = with_option(with_option(unit[:-1], "-o", f"{copy}.o"), "-MF", f"{copy}.d")
        result = run(command + [str(copy), "-w", "-O1", *flags])
        if result.returncode != 0:
            raise Unusable("it does not compile:\n" + result.stderr[:3000])
        return str(self.object_of(unit)), f"{copy}.o"

    def link(self, replacements, program):
        old = {Path(old) for old, _ in replacements}
        others = [part for part in self.linking[1:] if BUILD / part not in old]
        result = run(with_option([self.linking[0], *(new for _, new in replacements), *others], "-o", program))
        if result.returncode != 0:
            raise Unusable("it does not link:\n" + result.stderr[:3000])
        return program


def audit_of(program, only, seconds, variables=None):
    command = [program, "audit", "--json", "--hurried", "--failures", Path(program).parent / "failures"]
    try:
        result = run(command + (["--only", ",".join(only)] if only else []), variables, timeout=seconds)
    except subprocess.TimeoutExpired as error:
        raise Unusable("the audit did not end") from error
    if result.returncode not in (0, 1):
        raise Unusable(f"the audit ended with status {result.returncode}: {result.stderr[:300]}")
    audit = json.loads(result.stdout)
    if audit["passed"] != (result.returncode == 0):
        raise Unusable(f"the exit status {result.returncode} contradicts the audit")
    return audit


def failed_checks(*arguments):
    """Those of the named checks and errata, or of all, that reject the program."""
    audit = audit_of(*arguments)
    return [check["id"] for check in audit["checks"] if not check["passed"]] + [
        erratum["id"] for erratum in audit["errata"] if not erratum["repair_holds"]
    ]


def report(key, counts):
    """Sets one key of coverage/report/mutants.json."""
    path = ROOT / "coverage/report/mutants.json"
    path.parent.mkdir(exist_ok=True)
    known = json.loads(path.read_text()) if path.exists() else {}
    path.write_text(json.dumps(known | {key: counts}, indent=1) + "\n")
