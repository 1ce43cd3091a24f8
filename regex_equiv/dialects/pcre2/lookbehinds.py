"""Which lookbehinds PCRE2 accepts."""

from ...parsing.pattern_parser import PatternParser
from ...syntax.analysis import Widths
from ...syntax.nodes import Backreference, Choice, Group, Look, Node, Repeat, postorder
from ...terms.empty_iteration import EmptyIteration
from .versions import note_jit, note_older

_MAX_FIXED = 65_535
_MAX_VARIABLE = 255
UNLIMITED = "this lookbehind is too long, or has no limit"


def check_lookbehinds(tree: Node, parser: PatternParser, resets_numbers: bool) -> None:
    """`resets_numbers` says that the pattern has a (?| group."""
    nodes = postorder(tree)
    groups = {node.number: node for node in nodes if isinstance(node, Group)}
    widths = Widths(parser.budget)
    widths.of(tree)
    for look in nodes:
        if not isinstance(look, Look) or not look.behind:
            continue
        body = look.children[0]
        consuming = _consuming_parts(body, groups)
        parser.budget.tick(len(consuming))
        has_reference = any(isinstance(node, Backreference) for node in consuming)
        is_endless = any(isinstance(node, Repeat) and node.most is None for node in consuming)
        if is_endless or (has_reference and resets_numbers):
            raise parser.error(UNLIMITED, look.position)
        spans = list(map(widths.of, body.children if isinstance(body, Choice) else [body]))
        is_fixed = all(least == most for least, most in spans)
        if max(most for _, most in spans) > (_MAX_FIXED if is_fixed else _MAX_VARIABLE):
            if has_reference:
                raise parser.unsupported("this backreference in a lookbehind", look.position)
            raise parser.error(UNLIMITED, look.position)
        inner = [node for node in consuming if node is not body or not isinstance(node, Choice)]
        if any(widths.fixed(node) is None or _has_two_counts(node) for node in inner):
            note_older(parser, "10.43", "rejects a lookbehind of varying length")
        if not is_fixed and any(isinstance(node, Look) for node in consuming):
            note_jit(parser, "an assertion inside a lookbehind of varying length")


def _is_definition(node: Node) -> bool:
    """DEFINE is read as a bare loop of no iterations; a quantifier's has PCRE2's own manner."""
    return isinstance(node, Repeat) and (node.most, node.on_empty) == (0, EmptyIteration.ENDS_LOOP)


def _has_two_counts(node: Node) -> bool:
    return isinstance(node, Repeat) and node.least != node.most


def _consuming_parts(body: Node, groups: dict[int, Group]) -> set[Node]:
    """The nodes whose lengths make up that of `body`, with the groups that it refers to."""
    found, pending = set(), [body]
    while pending:
        node = pending.pop()
        if node not in found:
            found.add(node)
            if isinstance(node, Backreference):
                pending.append(groups[node.number])
            elif not isinstance(node, Look) and not _is_definition(node):
                pending += node.children
    return found
