"""Filters llvm-cov's tracefile so that a template's branches count once, however many types use it.

llvm-cov lists them again for each instantiation, and its tracefile has no columns to tell which are
the same. Its JSON export has, so the branch records are written anew from that.

Lines outside every function are dropped too. A function that a Hana macro makes has a region of no
width, which llvm-cov never closes, so it takes the comments and declarations below for missed code.

merge.py EXPORT < TRACEFILE > TRACEFILE
"""
import json
import sys
from collections import defaultdict
from pathlib import Path


def branch_records(file):
    counts = defaultdict(lambda: [0, 0])
    for *place, taken, not_taken in (branch[:6] for branch in file["branches"]):
        counts[tuple(place)][0] += taken
        counts[tuple(place)][1] += not_taken
    for block, (place, both) in enumerate(sorted(counts.items())):
        for way, count in enumerate(both):
            yield f"BRDA:{place[0]},{block},{way},{count}"


def lines_of_functions(functions):
    lines = defaultdict(set)
    for function in functions:
        for first, _, last, _, _, file, *_ in function["regions"]:
            lines[function["filenames"][file]].update(range(first, last + 1))
    return lines


def totals(records, kind, found, hit):
    """llvm-cov's own totals count a line once for each instantiation."""
    counts = [int(record.split(",")[1 if kind == "DA" else 3]) for record in records]
    return [f"{found}:{len(counts)}", f"{hit}:{sum(count > 0 for count in counts)}"]


def main():
    export = json.loads(Path(sys.argv[1]).read_text())["data"][0]
    files = {file["filename"]: file for file in export["files"]}
    code = lines_of_functions(export["functions"])
    for section in sys.stdin.read().split("end_of_record")[:-1]:
        records = section.split("\n")
        source = next(record for record in records if record.startswith("SF:"))
        lines = [record for record in records if record.startswith("DA:")]
        lines = [record for record in lines if int(record[3:].split(",")[0]) in code[source[3:]]]
        branches = list(branch_records(files[source[3:]]))
        print(source, *branches, *totals(branches, "BRDA", "BRF", "BRH"), *lines,
              *totals(lines, "DA", "LF", "LH"), "end_of_record", sep="\n")


main()
