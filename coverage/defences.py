"""defences.py EXPORT: how often each path of defences.tsv ran, from llvm-cov's JSON export."""
import json
import sys
from pathlib import Path

from anchors import ROOT, defensive_paths, find_once


def main():
    files = json.loads(Path(sys.argv[1]).read_text())["data"][0]["files"]
    segments = {Path(file["filename"]).resolve(): file["segments"] for file in files}
    missed = 0
    for name, path, piece in defensive_paths():
        text = (ROOT / path).read_text()
        lines = text[: find_once(text, piece)[0]].split("\n")
        place = [len(lines), len(lines[-1]) + 1]
        # A segment is a line, a column and the count from there on.
        count = [segment for segment in segments[ROOT / path] if segment[:2] <= place][-1][2]
        print(f"{count:>10}  {name:<38}{path}:{place[0]}")
        missed += count == 0
    return f"{missed} defensive paths were not reached" if missed else 0


sys.exit(main())
