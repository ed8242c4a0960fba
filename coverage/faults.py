"""Makes faults from the syntax tree of the protocol code, and writes that code with a switch for each.

A fault's name says what it changes and in which function, and has no line number. So it lasts while
other code moves, and harmless.toml can refer to it.
"""
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from clang import cindex
from clang.cindex import CursorKind as Kind
from clang.cindex import TypeKind

PROTOCOL_CODE = re.compile(
    r"impl/(blocks|paper|extensions)/(\w+/)?(?!sizing|election_sizes)\w+\.cpp"
    r"|impl/runtime/(algebra/(shamir|berlekamp_welch)|net/(seat|channel|async_party))\.cpp"
)
THRESHOLDS = set(
    "overwhelming some_honest mostly_honest majority tolerated decoding_radius product_degree one_step "
    "online_agreement seven_eighths five_eighths async_block_tolerated quota cap credit batch corrupt".split()
)
DEGREES = {"f", "degree", "degree_", "may_omit", "wanted_", "radius_", "least"}
SWAPS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": ">=", "!=": "<"}
FUNCTORS = {"<": "less", "<=": "less_equal", ">": "greater", ">=": "greater_equal", "==": "equal_to", "!=": "not_equal_to"}
FUNCTIONS = {Kind.FUNCTION_DECL, Kind.CXX_METHOD, Kind.CONSTRUCTOR, Kind.FUNCTION_TEMPLATE}
LOOPS = {Kind.FOR_STMT, Kind.CXX_FOR_RANGE_STMT, Kind.WHILE_STMT}
# These say nothing of the protocol: they check our own code, make room, or load a cache.
PLUMBING = re.compile(r"(ensure|prefetch)\(|[^(]*(\.|->)reserve\(")


@dataclass
class Source:
    """One file, with the faults and the edits that have been found in it."""

    path: str
    faults: list
    text: bytes
    edits: list = field(default_factory=list)
    seen: set = field(default_factory=set)
    names: Counter = field(default_factory=Counter)

    def between(self, start, end):
        return " ".join(re.sub(r"//.*", "", self.text[start:end].decode()).split())

    def add(self, start, end, function, changes, before, after, middle=None):
        """Wraps the piece of text. `before` has a place for the number of its first fault."""
        if (start, end, changes[0]) in self.seen:
            return
        self.seen.add((start, end, changes[0]))
        first = len(self.faults)
        for change in changes:
            name = f"{self.path} {function}: {change}: {self.between(start, end)[:70]}"
            self.names[name] += 1
            suffix = f" #{self.names[name]}" if self.names[name] > 1 else ""
            self.faults.append({"name": name + suffix, "line": self.text.count(b"\n", 0, start) + 1})
        # An outer piece opens first and closes last.
        order = len(self.edits)
        self.edits += [(start, 1, order, start, before.format(first)), (end, 0, -order, end, after)]
        if middle:
            self.edits.append((middle[0], 2, order, middle[1], ","))

    def switched(self):
        parts, at = [], 0
        for start, _, _, end, new in sorted(self.edits):
            parts += [self.text[at:start], new.encode()]
            at = end
        return b"".join(parts) + self.text[at:]


def span(node):
    return node.extent.start.offset, node.extent.end.offset


def kind_of(node):
    try:
        return node.kind
    except ValueError:  # The bindings lack a few kinds of C++20.
        return None


class Walker:
    def __init__(self, source):
        self.source = source
        self.function = ""

    def text(self, node):
        return self.source.between(*span(node))

    def core(self, node):
        """Without parentheses and implicit conversions."""
        while kind_of(node) in (Kind.UNEXPOSED_EXPR, Kind.PAREN_EXPR):
            children = list(node.get_children())
            if len(children) != 1 or (kind_of(node) == Kind.UNEXPOSED_EXPR and span(children[0]) != span(node)):
                break
            node = children[0]
        return node

    def operator(self, node):
        children = list(node.get_children()) if kind_of(node) == Kind.BINARY_OPERATOR else []
        return self.source.between(span(children[0])[1], span(children[1])[0]) if len(children) == 2 else ""

    def condition(self, node, dropped):
        """A chain of && or || gets its faults term by term."""
        text = self.text(node)
        if self.operator(self.core(node)) in ("&&", "||") or text in ("true", "false") or re.match(r"(const )?auto\b", text):
            return
        if kind_of(self.core(node)) == Kind.DECL_REF_EXPR and self.source.text[span(node)[1] :].lstrip().startswith(b"= "):
            return
        changes = ["negate"] + [f"always {value}" for value in dropped]
        before = "::fault::condition({}, " + {("true",): "1", ("false",): "2"}.get(dropped, "3") + ", static_cast<bool>("
        self.source.add(*span(node), self.function, changes, before, "))")

    def statement(self, node):
        kind, text = kind_of(node), self.text(node)
        jumps = kind in (Kind.BREAK_STMT, Kind.CONTINUE_STMT)
        if kind is not None and (jumps or kind.is_expression()) and not PLUMBING.match(text):
            self.source.add(*span(node), self.function, ["delete"], "if (::fault::deleted({})) {{}} else ", "")

    def comparison(self, node, operator):
        left, right = node.get_children()
        kinds = {child.type.get_canonical().kind for child in (left, right)}
        # Against 0 or a constant of an enumeration, most swaps change nothing.
        if kinds <= {TypeKind.ULONG, TypeKind.UINT, TypeKind.LONG, TypeKind.INT} and not (operator == "==" and "tag" in self.text(left)):
            before = f"::fault::compare<std::{FUNCTORS[operator]}<>, std::{FUNCTORS[SWAPS[operator]]}<>>({{}}, "
            at = self.source.text.index(operator.encode(), span(left)[1])
            self.source.add(*span(node), self.function, [f"{SWAPS[operator]} for {operator}"], before, ")", (at, at + len(operator)))

    def value(self, node, kind):
        start, end = span(node)
        named = kind in (Kind.DECL_REF_EXPR, Kind.MEMBER_REF_EXPR)
        is_number = node.type.get_canonical().kind == TypeKind.ULONG
        # A name in a list of captures, or one that is assigned to, is no value.
        stays = re.match(rb"\s*(=[^=]|\]\s*[({])", self.source.text[end : end + 8]) or self.source.text[start - 1 : start] == b"["
        if is_number and ((kind == Kind.CALL_EXPR and node.spelling in THRESHOLDS) or (named and node.spelling in DEGREES and not stays)):
            if self.text(node).rstrip("()").endswith(node.spelling) or kind == Kind.CALL_EXPR:
                self.source.add(start, end, self.function, ["one more", "one less"], "::fault::moved({}, ", ")")
        elif node.type.spelling in ("Tape", "qmpc::Tape") and re.fullmatch(r"(\w+\.)?tape(\(\))?", self.text(node)) and not stays:
            self.source.add(start, end, self.function, ["reuse a draw"], "::fault::reusing({}, ", ")")

    def visit(self, node):
        kind = kind_of(node)
        children = list(node.get_children())
        if kind in FUNCTIONS:
            self.function = node.spelling
        if kind is not None and kind.is_expression() and PLUMBING.match(self.text(node)):
            return
        if kind == Kind.IF_STMT and re.match(r"\{? ?throw InputError", self.text(children[-1])):
            return  # It refuses a user's arguments, before any party runs.
        if kind == Kind.COMPOUND_STMT:
            for child in children:
                if span(child) != span(node):
                    self.statement(child)
        elif kind == Kind.IF_STMT:
            branches = [c for c in children if re.search(rb"(\)|\belse)\s*$", self.source.text[max(span(c)[0] - 40, 0) : span(c)[0]])]
            tests = [c for c in children if c not in branches]
            if kind_of(tests[0]) != Kind.VAR_DECL:
                self.condition(tests[-1], ("true", "false"))
            # Deleting the only branch is the same as a condition that is always false.
            for branch in branches if len(branches) > 1 else []:
                self.statement(branch)
        elif kind in LOOPS:
            self.statement(children[-1])
        elif kind == Kind.CONDITIONAL_OPERATOR:
            self.condition(children[0], ("true", "false"))
        elif kind == Kind.RETURN_STMT and children and children[0].type.get_canonical().kind == TypeKind.BOOL:
            self.condition(children[0], ("true",))
        elif (operator := self.operator(node)) in ("&&", "||"):
            for child in children:
                self.condition(child, ("true",) if operator == "&&" else ("false",))
        elif operator in SWAPS:
            self.comparison(node, operator)
        elif kind is not None and kind.is_expression():
            self.value(node, kind)
        for child in children:
            # Implicit nodes, such as those of a range-for or a coroutine, lie outside their parent.
            if child.location.file and child.location.file.name.endswith(self.source.path) and span(child)[1] > span(child)[0]:
                self.visit(child)


def switch_unit(root, unit, flags, faults):
    """The protocol files of one unit of compilation, each with its switches. Adds to `faults`."""
    paths = [str(Path(p).relative_to(root)) for p in re.findall(r'#include "(.*)"', Path(unit).read_text())]
    sources = {str(root / p): Source(p, faults, (root / p).read_bytes()) for p in paths if PROTOCOL_CODE.fullmatch(p)}
    if not sources:
        return {}
    tree = cindex.Index.create().parse(unit, flags)
    for problem in tree.diagnostics:
        if problem.severity >= problem.Error:
            raise RuntimeError(str(problem))
    for node in tree.cursor.get_children():
        if node.location.file and node.location.file.name in sources:
            Walker(sources[node.location.file.name]).visit(node)
    return {source.path: source.switched() for source in sources.values()}
