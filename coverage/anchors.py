"""Finds the piece of source that a data file means, however it has been formatted since."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def defensive_paths():
    """The name, the file and the piece of each row of defences.tsv."""
    return [row.split("\t") for row in (ROOT / "coverage/defences.tsv").read_text().splitlines()[1:]]


def find_once(text, piece):
    """The span of `piece` in `text`. Raises ValueError unless it occurs exactly once."""
    pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", piece)))
    spans = [match.span() for match in re.finditer(pattern, text)]
    if len(spans) != 1:
        raise ValueError(f"`{piece}` occurs {len(spans)} times")
    return spans[0]


def replaced_once(text, old, new):
    start, end = find_once(text, old)
    return text[:start] + new + text[end:]
