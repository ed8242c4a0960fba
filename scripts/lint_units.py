"""lint_units.py BUILD PATTERN: writes BUILD/lint/compile_commands.json, and prints its files, the longest first.

Most of clang-tidy's time on a unit goes to the libraries' headers. So the units of one target whose
paths match the pattern are joined, as far as they are compiled alike.
"""
import json
import re
import sys
from pathlib import Path

MOST_FILES = 70  # In one joined unit, so that all cores have work.


def sources_of(unit: str) -> list[str]:
    return re.findall(r'#include "(.*)"', Path(unit).read_text()) if "/Unity/" in unit else [unit]


def main() -> None:
    build, pattern = Path(sys.argv[1]).resolve(), sys.argv[2]
    groups: dict[str, list[list[str]]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = entry["file"]
        if re.search("/embedded.cpp|/release-", unit) or not re.search(pattern, unit):
            continue
        flags, target = re.findall(r"(.*) -o (CMakeFiles/[^/]*)", entry["command"])[0]
        joined = groups.setdefault(f"{flags} -o {target}.o", [[]])
        sources = sources_of(unit)
        if joined[-1] and (len(joined[-1]) + len(sources) > MOST_FILES or target.endswith("examples.dir")):
            joined.append([])
        joined[-1] += sources

    folder = build / "lint"
    folder.mkdir(exist_ok=True)
    units = [(command, sources) for command, joined in groups.items() for sources in joined]
    units.sort(key=lambda unit: -sum(Path(source).stat().st_size for source in unit[1]))
    commands = []
    for number, (command, sources) in enumerate(units):
        path = folder / f"{number}.cpp"
        path.write_text("".join(f'#include "{source}"\n' for source in sources))
        commands.append({"directory": str(build), "command": f"{command} -c {path}", "file": str(path)})
        print(path)
    (folder / "compile_commands.json").write_text(json.dumps(commands))


main()
