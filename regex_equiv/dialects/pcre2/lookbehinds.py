"""The checks that PCRE2 makes on the length of a lookbehind."""

from ...parsing.pattern_parser import PatternParser
from ...syntax.nodes import Backreference, Choice, Group, Look, Node, Repeat, postorder
from ...syntax.tree_facts import Widths
from ...terms.empty_iteration import EmptyIteration
from .versions import note_jit, note_older_version

# PCRE2's limits in characters. The second applies if any alternative varies in length.
_MAX_FIXED_LENGTH = 65_535
_MAX_VARIABLE_LENGTH = 255
LOOKBEHIND_TOO_LONG = "lookbehind that is too long or has no length limit"


def check_lookbehinds(tree: Node, parser: PatternParser, has_branch_reset: bool) -> None:
    """Raise an error for a lookbehind that PCRE2 rejects, and add notes about other versions.

    `has_branch_reset` says whether the pattern has a `(?|` group.
    """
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
        is_unbounded = any(isinstance(node, Repeat) and node.most is None for node in consuming)
        if is_unbounded or (has_reference and has_branch_reset):
            raise parser.error(LOOKBEHIND_TOO_LONG, look.position)
        branch_widths = list(map(widths.of, body.children if isinstance(body, Choice) else [body]))
        is_fixed = all(least == most for least, most in branch_widths)
        if max(most for _, most in branch_widths) > (
            _MAX_FIXED_LENGTH if is_fixed else _MAX_VARIABLE_LENGTH
        ):
            if has_reference:
                raise parser.unsupported("this backreference in a lookbehind", look.position)
            raise parser.error(LOOKBEHIND_TOO_LONG, look.position)
        inner = [node for node in consuming if node is not body or not isinstance(node, Choice)]
        if any(widths.fixed(node) is None or _is_variable_repeat(node) for node in inner):
            note_older_version(parser, "10.43", "rejects a lookbehind of varying length")
        if not is_fixed and any(isinstance(node, Look) for node in consuming):
            note_jit(parser, "an assertion inside a lookbehind of varying length")


def _is_definition(node: Node) -> bool:
    """Return True if `node` came from `(?(DEFINE)...)` and not from the quantifier {0}.

    Both are repeats of zero iterations, but only DEFINE keeps the default `on_empty`.
    """
    return isinstance(node, Repeat) and (node.most, node.on_empty) == (0, EmptyIteration.ENDS_LOOP)


def _is_variable_repeat(node: Node) -> bool:
    return isinstance(node, Repeat) and node.least != node.most


def _consuming_parts(body: Node, groups: dict[int, Group]) -> set[Node]:
    """Return the nodes that contribute to the length of `body`, including referenced groups."""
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
