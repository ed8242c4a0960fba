"""Counts how often the replays take each branch of the extracted model."""
import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROOFS = ROOT / "build/proofs"
FOLDER = ROOT / "build/model-coverage"


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=FOLDER, check=True, stdout=subprocess.PIPE, text=True).stdout


def build_counting_replayer() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    drivers = list((PROOFS / "replay").glob("*.ml"))
    for path in [PROOFS / "model.mli", PROOFS / "model.ml", PROOFS / "checked/theorems.tsv", *drivers]:
        shutil.copy(path, FOLDER)
    ordered = output_of("ocamlfind", "ocamldep", "-sort", *(path.name for path in drivers)).split()
    output_of("ocamlfind", "ocamloptp", "-P", "im", "-w", "-a", "-package", "zarith", "-linkpkg",
              "model.mli", "model.ml", *ordered, "-o", "counting")
    # Each run adds its counts to one file, so runs take turns.
    (FOLDER / "replayer").write_text('#!/bin/sh\ncd "$(dirname "$0")" && exec flock lock ./counting\n')
    (FOLDER / "replayer").chmod(0o755)


def branches() -> list[tuple[str, int, str]]:
    """The definition, count and text of each branch. MathComp comes first in the file, and is left out."""
    text = output_of("ocamlprof", "-F", "taken ", "model.ml")
    found = []
    for definition in text[text.index("type scalars"):].split("(** val ")[1:]:
        for mark in re.finditer(r"\(\* taken (\d+) \*\)", definition):
            near = re.sub(r"\(\* taken \d+ \*\)|\s+", " ", definition[max(mark.start() - 60, 0):mark.start()])
            found.append((definition.split()[0], int(mark[1]), near.strip()))
    return found


def main() -> int:
    build_counting_replayer()
    subprocess.run([str(ROOT / "build/qmpc"), "audit", "--only", "model-replay,mpc-replay", "--hurried", *sys.argv[1:]],
                   env=os.environ | {"QMPC_PROOFS": str(FOLDER)}, check=True, stdout=subprocess.DEVNULL)
    every = branches()
    argued = tomllib.loads((ROOT / "coverage/unreachable.toml").read_text())
    missed = Counter(name for name, count, _ in every if count == 0)
    wrong = {name for name in {*missed, *argued} if missed[name] != argued.get(name, {}).get("branches", 0)}
    for name in sorted(wrong):
        print(f"{name}: {missed[name]} branches were not taken, and unreachable.toml has another number")
        print(*(f"  after `{near}`" for own, count, near in every if own == name and count == 0), sep="\n")
    print(f"{len(every) - missed.total()} of the model's {len(every)} branches were taken")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
