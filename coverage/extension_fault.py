"""extension_fault.py: a fault in an extension must fail the audit, and change no verdict on the paper.

It runs the statements that lie nearest to the extension, or with QMPC_DEEP all of them.
"""
import os
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from anchors import replaced_once
from program import BUILD, ROOT, Build, audit_of

FAULT = "linear-batch-not-corrected"
NEAREST = ["lemma-4", "linear-mpc-outputs"]
TIME_LIMIT = 3600


def verdicts(audit: dict[str, Any]) -> dict[str, tuple[str, list[bool]]]:
    return {claim["id"]: (claim["verdict"], [part["checked"] for part in claim["parts"]]) for claim in audit["claims"]}


def main() -> str | None:
    fault = tomllib.loads((ROOT / "coverage/mutants.toml").read_text())[FAULT]
    text = replaced_once((ROOT / fault["file"]).read_text(), fault["old"], fault["new"])
    only = [] if os.environ.get("QMPC_DEEP") else NEAREST
    build = Build()
    with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
        folder = Path(scratch)
        objects = build.compile(build.unit_of(fault["file"]), {fault["file"]: text.encode()}, folder)
        faulty = audit_of(build.link([objects], folder / "qmpc"), only, TIME_LIMIT)
    sound = audit_of(BUILD / "qmpc", only, TIME_LIMIT)
    failed = [check for check in faulty["checks"] if not check["passed"]]
    print("failed:", *(check["id"] for check in failed))
    if not sound["passed"] or faulty["passed"]:
        return "the audit must pass without the fault, and fail with it"
    if not all(check["extension"] for check in failed):
        return "a check of the paper has failed"
    if not verdicts(sound) or verdicts(sound) != verdicts(faulty):
        return f"the verdicts differ: {verdicts(sound)} and {verdicts(faulty)}"
    return None


sys.exit(main())
