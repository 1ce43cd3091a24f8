"""Write nodes of the common form as text that layout, comments and quoting do not affect."""

from collections.abc import Container, Iterable

from .form import (
    CASE,
    Assign,
    Branch,
    Call,
    Class,
    Constant,
    Export,
    ForEach,
    Function,
    Import,
    Index,
    Keyword,
    List,
    Loop,
    Member,
    Name,
    Node,
    Nothing,
    Opaque,
    Operation,
    Pair,
    Self,
    Spread,
    Table,
    is_statement,
)

# The most enclosing nodes that are searched for a name.
_MAX_LABEL_DEPTH = 64
# The code around a pattern identifies its place well enough by this many tokens.
_MAX_CONTEXT_TOKENS = 200
_MAX_MINIFIED_NAME_LENGTH = 2
# This is enough for a name with four members.
_MAX_SHORT_TOKENS = 9


def code_of(
    node: Node,
    marked: Node | None = None,
    hidden: Container[Node] = (),
    max_tokens: int | None = None,
) -> str:
    """Return the code of `node`, with one sign for the node `marked` and another for `hidden`."""
    tokens: list[str] = []
    pending: list[Node | str] = [node]
    while pending and len(tokens) != max_tokens:
        part = pending.pop()
        if isinstance(part, str):
            tokens.append(part)
        elif part is marked or part in hidden:
            tokens.append("§" if part is marked else "…")
        else:
            pending += reversed(_layout(part))
    return "".join(tokens)


def short_code_of(node: Node) -> str:
    """Return the start of the code of `node`, which is all of it for a usual dotted name."""
    return code_of(node, max_tokens=_MAX_SHORT_TOKENS)


def _separated(nodes: Iterable[Node], separator: str = ", ") -> list[Node | str]:
    parts: list[Node | str] = []
    for node in nodes:
        parts += separator, node
    return parts[1:]


def _as_operand(node: Node) -> list[Node | str]:
    is_infix = isinstance(node, Operation) and len(node.children) > 1
    return ["(", node, ")"] if is_infix else [node]


def _layout(node: Node) -> list[Node | str]:
    """Return the text and the children that make up the code of `node`."""
    match node:
        case Constant():
            return [repr(node.value)]
        case Name():
            return [stable_name(node) or "_"]
        case Import():
            return [node.text]
        case Self():
            return ["this"]
        case Nothing():
            return []
        case Member():
            return [*_as_operand(node.owner), ".", node.text]
        case Index():
            return [node.owner, "[", node.key, "]"]
        case Call():
            return [node.callee, "(", *_separated(node.arguments), ")"]
        case Keyword():
            return [node.text, "=", node.value]
        case Spread():
            return ["*", node.value]
        case Operation() if len(node.children) > 1:
            operator = " + " if node.text == "concat" else f" {node.text} "
            return [part for each in node.children for part in (operator, *_as_operand(each))][1:]
        case Pair():
            return [node.key, ": ", node.value]
        case List() | Table():
            return ["[", *_separated(node.children), "]"]
        case Assign():
            return [node.target, f" {node.text}= ", node.value]
    return [node.text or type(node).__name__.lower(), "(", *_separated(node.children), ")"]


def stable_name(name: Node) -> str:
    """Return the text of a name, or "" if a minifier seems to have chosen it."""
    is_short = len(name.text) <= _MAX_MINIFIED_NAME_LENGTH
    return "" if is_short and name.module.is_minified else name.text


def source_of(node: Node) -> str:
    """Return `node` as it is written in its file, on one line."""
    return " ".join(node.module.lowered.source_of(node.syntax).split())


def labels_of(node: Node) -> list[str]:
    """Return the names of the classes, functions, variables and keys around `node`, in order."""
    labels = []
    for depth, parent in enumerate(node.ancestors()):
        if depth == _MAX_LABEL_DEPTH:
            break
        if isinstance(parent, Assign) and parent.value is node and not isinstance(node, Assign):
            labels.append(_label(parent.target))
        elif isinstance(parent, Pair) and parent.value is node and isinstance(parent.key, Constant):
            labels.append(str(parent.key.value))
        elif isinstance(parent, Export) and not isinstance(node, Assign):
            labels.append(parent.text)
        node = parent
    return [label for label in reversed(labels) if label]


def _label(target: Node) -> str:
    if isinstance(target, List) and target.children:
        return _label(target.children[0])
    if isinstance(target, Member):
        is_declaration = isinstance(target.parent.parent, Class)
        return target.text if is_declaration else short_code_of(target).lstrip(".")
    return stable_name(target) if isinstance(target, Name) else ""


def function_name(node: Node) -> str:
    """Return the dotted name of the function or the class around `node`, or "" if there is none."""
    owner = next((each for each in node.ancestors() if isinstance(each, Function | Class)), None)
    return "" if owner is None else ".".join(labels_of(owner))


def place_of(node: Node, patterns: Container[Node]) -> tuple[str, ...]:
    """Return a key for the role of `node` in the code, in which none of `patterns` counts.

    It has the statement or the arm around `node`, what that controls and what controls it. It is
    empty if the statement is too long.
    """
    unit = next(each for each in (node, *node.ancestors()) if _is_unit(each))
    parts = [unit]
    if isinstance(unit, Branch | Loop | ForEach) and unit.children[0].contains(node):
        parts = [*unit.children[:2]]
    if parts[0].end - parts[0].start > _MAX_CONTEXT_TOKENS:
        return ()
    arm = next((each for each in (unit, *unit.ancestors()) if _is_arm(each)), None)
    position = ""
    if arm is not None:
        parts.append(arm.parent.children[0])
        position = str(arm is arm.parent.children[1])
    codes = (code_of(part, node, patterns, _MAX_CONTEXT_TOKENS) for part in parts)
    return function_name(node), position, *codes


def _is_arm(node: Node) -> bool:
    parent = node.parent
    is_choice = isinstance(parent, Branch) or (isinstance(parent, Opaque) and parent.text == CASE)
    return is_choice and parent.children[0] is not node


def _is_unit(node: Node) -> bool:
    return is_statement(node) or _is_arm(node) or isinstance(node.parent, Function)
