"""Fails if a planted fault or a defensive path names source that is no longer there.

The jobs that use those tables are too long for CI, so the lint asks this.
"""
import sys
import tomllib
from pathlib import Path

from anchors import find_once

ROOT = Path(__file__).resolve().parent.parent


def pieces():
    for name, fault in tomllib.loads((ROOT / "coverage/mutants.toml").read_text()).items():
        yield f"mutants.toml: {name}", fault["file"], fault["old"]
    for row in (ROOT / "coverage/defences.tsv").read_text().splitlines()[1:]:
        name, path, piece = row.split("\t")
        yield f"defences.tsv: {name}", path, piece


def main():
    stale = []
    for name, path, piece in pieces():
        try:
            find_once((ROOT / path).read_text(), piece)
        except (OSError, ValueError) as error:
            stale.append(f"{name}: {error}")
    return "\n".join(stale) or 0


sys.exit(main())
