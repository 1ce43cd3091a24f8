"""Show the effect of switching a substitution between the first match and all matches."""

from ..api import comparison_from_witness
from ..options import Options
from ..questions.answering import WitnessFinder
from ..questions.question import Goal, Witness
from ..results import Comparison
from ..syntax.pattern import Pattern
from .checks import PlannedComparison
from .uses import Use

_SEPARATORS = ("", " ", "\n")
_SCOPES = {"search": "the first match", "finditer": "every match"}


def difference_of_scope(
    old: Use, new: Use, patterns: tuple[Pattern, Pattern], options: Options
) -> tuple[Comparison, str] | None:
    """Return a difference and a remark on it, if an input with two matches shows one."""
    modes = old.application.mode, new.application.mode
    if modes[0] == modes[1] or old.template is None or new.template is None:
        return None
    replaces_all = patterns[modes.index("finditer")]
    matching = PlannedComparison((replaces_all, replaces_all), options)
    found = WitnessFinder(matching.question(mode="search", same="strings")).find(Goal.BOTH)
    planned = PlannedComparison(patterns, options.updated(replace=(old.template, new.template)))
    questions = [planned.question(mode=mode) for mode in modes]
    for text in [found.text + separator + found.text for separator in _SEPARATORS] if found else ():
        outputs = tuple(question.output(side, text) for side, question in enumerate(questions))
        if outputs[0] != outputs[1] and questions[1].is_input(text):
            inputs = questions[1].inputs
            matches = [inputs.matches(side, text, mode, "spans") for side, mode in enumerate(modes)]
            witness = Witness(text, matches, bool(matches[0]), False, outputs)
            remark = (
                f"the old call replaces {_SCOPES[modes[0]]}, and the new one {_SCOPES[modes[1]]}"
            )
            return comparison_from_witness(questions[modes.index("finditer")], witness), remark
    return None
