"""Preparing the two sides of a question about the output of substitutions."""

from ..charset import SURROGATES, CharSet
from ..dialects import DIALECTS, Literals
from ..dialects.posix.substitution import with_backtracking_order
from ..dialects.templates import check_dialect_replaces, read_template
from ..errors import SIDE_NAMES, RegexEquivError, Unsupported
from ..options import Options
from ..parsing.literals import java_string
from ..runtime.budget import Budget
from ..syntax.applying import with_first_match_only
from ..syntax.nodes import Boundary, Group, Look, factors_of
from ..syntax.pattern import Pattern, Preference, Quirk, Units
from ..syntax.template import Template
from ..syntax.tree_facts import Widths
from ..text import code_points


def with_templates(
    patterns: list[Pattern], options: Options, budget: Budget
) -> tuple[list[Pattern], list[Template]]:
    """Return both templates, and the patterns with the groups that those insert as chosen.

    If no mode was chosen and only one side has the flag g, the other finds only its first match.
    """
    templates, prepared = [], []
    is_mode_open = options.mode == "finditer" and not options.mode_is_chosen
    flags_decide = is_mode_open and {side.has_global_flag for side in patterns} == {False, True}
    for side, pattern, source in zip(SIDE_NAMES, patterns, options.replace, strict=True):
        check_dialect_replaces(pattern)
        try:
            templates.append(_template(source, pattern, options))
            if patterns[0].units is not patterns[1].units:
                _require_well_formed(templates[-1], pattern)
        except RegexEquivError as error:
            error.side, error.part = side, "template"
            raise
        groups = templates[-1].groups
        if groups and pattern.preference is Preference.LONGEST:
            pattern = with_backtracking_order(pattern, side, budget)
        pattern = _with_pcre2_anchoring_quirk(pattern, budget)
        if flags_decide and not pattern.has_global_flag:
            pattern = with_first_match_only(pattern)
        prepared.append(pattern.used_as(("groups", groups), chosen_groups=groups))
    return prepared, templates


def _template(source: object, pattern: Pattern, options: Options) -> Template:
    """Parse a template. A group around the whole pattern is read as the whole match."""
    if not isinstance(source, str | bytes):
        raise Unsupported("a function as the replacement")
    is_quoted = options.literal and DIALECTS[pattern.dialect].literals is Literals.QUOTED
    template = read_template(
        java_string(source) if is_quoted and isinstance(source, str) else source, pattern
    )
    whole = _groups_around_match(pattern)
    pieces = tuple(0 if piece in whole else piece for piece in template.pieces)
    return template._replace(pieces=pieces)


def _require_well_formed(template: Template, pattern: Pattern) -> None:
    """Raise Unsupported for a surrogate that engines with other units would read differently."""
    for piece in template.pieces:
        if isinstance(piece, str):
            text = piece if pattern.units is Units.CODE_POINTS else code_points(piece)
            if CharSet.of(text) & SURROGATES:
                raise Unsupported("a lone surrogate, when the engines count characters differently")


def _groups_around_match(pattern: Pattern) -> list[int]:
    """Return the groups that always capture the whole match."""
    numbers, node = list[int](), pattern.tree
    while Boundary not in pattern.node_types:
        consuming = [factor for factor in factors_of(node) if type(factor) is not Look]
        if len(consuming) != 1 or type(node := consuming[0]) is not Group:
            break
        numbers.append(node.number)
        node = node.children[0]
    return numbers


def _with_pcre2_anchoring_quirk(pattern: Pattern, budget: Budget) -> Pattern:
    """Add a quirk where `pcre2_substitute` does not find the matches of finditer."""
    has_fault = DIALECTS[pattern.dialect].has_anchored_replace_fault
    if not has_fault or not pattern.sticky or Widths(budget).of(pattern.tree)[0]:
        return pattern
    why = "PCRE2 10.47 stops replacing after an empty match there, and earlier versions go on"
    construct = "the flag A on a pattern that can match the empty string"
    quirk = Quirk(construct, 0, why, "spans", ("finditer",), depends_only_on_tree=True)
    return pattern.used_as("substitute", quirks=(*pattern.quirks, quirk))
