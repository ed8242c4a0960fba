"""Fails if a planted fault or a defensive path names source that is no longer there.

The jobs that use those tables are too long for CI, so the lint asks this.
"""
import sys
import tomllib

from anchors import ROOT, defensive_paths, find_once


def pieces():
    for name, fault in tomllib.loads((ROOT / "coverage/mutants.toml").read_text()).items():
        yield f"mutants.toml: {name}", fault["file"], fault["old"]
    for name, path, piece in defensive_paths():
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
