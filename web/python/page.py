"""The tasks that the page's web worker can run. Everything that the page shows is computed here.

The worker calls `answer`. Each task takes a Request and returns a dictionary to be sent as JSON, in
which the key "says" holds a sentence to display.
"""

import json
import re
from contextlib import suppress
from itertools import groupby
from typing import TYPE_CHECKING

from page_question import Request
from page_strings import describe_matches, describe_outputs, describe_string

from regex_equiv.api import comparison_from_witness, relation_of
from regex_equiv.dialects import DIALECTS
from regex_equiv.errors import (
    SIDE_NAMES,
    LimitExceeded,
    PatternError,
    RegexEquivError,
    Undecided,
    Unsupported,
)
from regex_equiv.notes.appearance import about_texts
from regex_equiv.questions.answering import WitnessFinder
from regex_equiv.questions.question import Goal
from regex_equiv.results import Side, report
from regex_equiv.results.command import check_command
from regex_equiv.runtime.budget import within_memory
from regex_equiv.syntax.pattern import Units
from regex_equiv.text import as_text, code_units, counted, escape

if TYPE_CHECKING:
    from regex_equiv.optimizing import Rewrite

_MAX_STATES_DRAWN = 40
_MODE_PHRASES = {
    "fullmatch": "Matched against any whole string",
    "match": "Matched at the start of any string",
    "search": "Searched for in any string",
    "finditer": "Over all the matches in any string",
}
_LEVEL_PHRASES = {
    "strings": "both match or neither does",
    "spans": "they find the same text in the same place",
    "groups": "they find the same text, and the same groups",
    "output": "replacing gives the same text",
}
_ONLY_GROUPS = "they find the same groups, although the whole matches may differ"
# What a rewrite for each weaker comparison level gives up, and that level's name on the page.
_WEAKER_LEVELS = {
    "spans": ("Its groups may hold other text", "also where"),
    "strings": ("It may match other text, with other groups", "whether it matches"),
}
# The library's messages mention command-line flags. Each regex here matches such a mention, and
# its replacement names the page's control instead.
_CONTROLS_FOR_FLAGS = {
    r"ask with --ascii \(alphabet=rx.ASCII\)|use --ascii \(rx.ASCII\)": "tick “ASCII input only”",
    r"use --literal( \(literal=True\))?": "tick “Patterns are written as in code”",
    "which is --mode search": "which is “first match anywhere” under “More options”",
    "see --mode search": "choose “I search”",
    "use --dialect ": "choose the dialect ",
    "add --within ": "set “Only input that matches” to ",
    "drop --ascii": "untick “ASCII input only”",
    "which --ascii asks": "which “ASCII input only” asks",
    "which --groups 0 asks": "which 0 in “Only these groups” asks",
    "use --groups": "fill in “Only these groups”",
    "these groups: --groups": "these groups, which you can put in “Only these groups”:",
    ": see --same spans": "",
    "see --same spans": "set “What must agree” to “also where” under “More options”",
    r"with replace, mode must be finditer .*": "to replace, set “How it is applied” to "
    "“every match” or “first match anywhere” under “More options”",
    r"; raise it with \w+= or --[\w-]+": "; the command line can go further",
}
# The page state and the result of the latest `verdict`, which `notes` reuses.
_last_verdict = None


def _for_page(text: str) -> str:
    """Return a library message, capitalised and with the page's controls in place of flags."""
    for pattern, replacement in _CONTROLS_FOR_FLAGS.items():
        text = re.sub(pattern, replacement, text)
    return text[:1].upper() + text[1:]


def verdict(request: Request) -> dict:
    """Return whether the patterns are equivalent, with a counterexample if they are not."""
    global _last_verdict
    question = request.question()
    witness = WitnessFinder(question).find(Goal.DIFFERENT)
    result = comparison_from_witness(question, witness)
    _last_verdict = request.state, result
    options = result.options
    files = [
        name for name, operand in zip(SIDE_NAMES, request.operands, strict=True) if operand.file
    ]
    response = {
        "outcome": "equivalent" if result else "different",
        "question": report.question_text(options, result.sides),
        "command": check_command(options, request.command_line_sides(question), files),
    }
    if witness is None:
        agreement = _LEVEL_PHRASES[options.same] if options.compares_whole_match else _ONLY_GROUPS
        return response | {"says": f"{_MODE_PHRASES[options.mode]}, {agreement}."}
    sides = [describe_matches(question, side, witness.text) for side in (0, 1)]
    extras = describe_outputs(witness.outputs) or [
        {"says": phrase} for phrase, *_ in report.contrast((result.left, result.right), options)
    ]
    return response | {
        "says": "A shortest string that tells them apart:"
        if result.is_shortest
        else "A string that tells them apart, perhaps not the shortest:",
        **describe_string(result.counterexample),
        "sides": [side | extra for side, extra in zip(sides, extras, strict=True)],
    }


def notes(request: Request) -> dict:
    """Return the file warnings and the notes on the verdict, which is reused if still current."""
    request.question()
    if _last_verdict is None or _last_verdict[0] != request.state:
        verdict(request)
    warnings = [text for operand in request.operands for text in operand.warnings]
    return {"notes": [*map(_for_page, warnings + [note.text for note in _last_verdict[1].notes])]}


def relation(request: Request) -> dict:
    """Return how the patterns' strings are related, with an example from each region."""
    result = relation_of(request.about_strings())
    regions = result.only_left, result.both, result.only_right
    return {
        "kind": result.kind,
        "says": _for_page(report.MEANINGS[result.kind]) + ".",
        "regions": [None if string is None else describe_string(string) for string in regions],
    }


def timing(request: Request) -> dict:
    """Return each pattern's class of matching time, with the cause and a slow input."""
    from regex_equiv.timing.sides import TIME_NOTES, side_time

    question, sides = request.question(), []
    if not any(getattr(DIALECTS.get(side.dialect), "engine", None) for side in question.originals):
        return {}
    for pattern in question.originals:
        time = side_time(pattern, question.options)
        if isinstance(time, LimitExceeded) and time.limit == "timeout":
            raise time
        if isinstance(time, Undecided):
            sides.append({"name": "undecided", "says": _for_page(getattr(time, "why", str(time)))})
            continue
        notes = [_for_page(note.text) + "." for note in time.notes if note.kind in TIME_NOTES]
        if time.summary != time.name:
            notes.insert(0, _for_page(time.summary) + ".")
        if time.kind == "linear":
            sides.append(
                {"name": time.name, "isLinear": time.summary == "linear", "says": " ".join(notes)}
            )
        else:
            spans = [cause.span for cause in time.causes if cause.span]
            marked = groupby(
                enumerate(as_text(pattern.source)),
                lambda item, spans=spans: sum(start <= item[0] < end for start, end in spans),
            )
            pieces = [
                {"depth": depth, "text": escape("".join(char for _, char in run))}
                for depth, run in marked
            ]
            sides.append(
                {
                    "name": time.name,
                    "pattern": pieces,
                    "says": " ".join([_for_page(time.explanation) + ".", *notes]),
                    "input": time.slow_expression,
                }
            )
    return {"times": sides}


def faster(request: Request) -> dict:
    """Return faster equivalents of the pattern on the requested side, or what was tried."""
    from regex_equiv.optimizing.advice import advice_on

    operand = request.operands[SIDE_NAMES.index(request.state["side"])]
    same = "groups" if request.options.same == "output" else request.options.same
    options = request.options_for_strings(within=None, excluding=None)
    pattern = operand._as_pattern(options, options.budget())
    advice = advice_on(pattern, options.mode, same, options, operand.source)
    rewrites = [_describe_rewrite(advice.rewrite)] if advice.rewrite else []
    for weaker in advice.weaker:
        loss, choice = _WEAKER_LEVELS[weaker.same]
        condition = (
            f"Only for a weaker question. {loss}. To ask that question, "
            f"set “What must agree” to “{choice}” under “More options”."
        )
        rewrites.append(_describe_rewrite(weaker) | {"condition": condition})
    says = "" if advice.rewrite else "No faster pattern was found for this question. "
    if not advice.is_solved:
        says += _for_page(advice.attempts) + "."
    return {"says": says, "rewrites": rewrites}


def _describe_rewrite(rewrite: "Rewrite") -> dict:
    """Return a rewrite's pattern, classes, question, edits and notes."""
    from regex_equiv.optimizing.result import question_text

    return {
        "pattern": as_text(rewrite.pattern),
        "says": _for_page(rewrite._heading),
        "question": question_text(rewrite.before, rewrite.mode, rewrite.same),
        "edits": [
            {"at": span[0], "old": escape(old), "new": escape(new), "reason": escape(reason)}
            for span, old, new, reason in rewrite.edits
        ],
        "notes": [_for_page(note.text) for note in rewrite.notes],
    }


def trial(request: Request) -> dict:
    """Return how each pattern matches the test string that the user typed."""
    question = request.about_strings()
    inputs, typed = question.inputs, request.state.get("text", "")
    text = inputs.from_units(typed, Units.CODE_POINTS)
    is_input = question.is_input(text)
    sides = [describe_matches(question, side, text) for side in (0, 1)]
    if request.options.replace is not None:
        with suppress(RegexEquivError):
            substitutions = request.question()
            outputs = describe_outputs([substitutions.output(side, text) for side in (0, 1)])
            sides = [side | output for side, output in zip(sides, outputs, strict=True)]
    return {
        "sides": sides,
        "remark": "" if is_input else "This string is not among the inputs that are compared.",
    }


def automata(request: Request) -> dict:
    """Return each pattern's minimal DFA as Graphviz source, unless it is too large to draw."""
    from regex_equiv.automata import to_dfa
    from regex_equiv.automata.pictures import for_drawing
    from regex_equiv.fileformats import write

    options, drawings = request.options, []
    mode = options.mode.replace("finditer", "search")
    for operand in request.operands:
        given = {"alphabet": options.alphabet, "literal": options.literal, "mode": mode}
        machine = to_dfa(operand, timeout=options.timeout, **given).minimize(
            timeout=options.timeout
        )
        drawn = for_drawing(machine._description()._replace(labels={}), None)
        drawn = drawn._replace(states=tuple(range(len(drawn.states))))
        caption = counted(len(machine.states), "state")
        if len(drawn.states) > _MAX_STATES_DRAWN:
            drawings.append({"says": f"{caption}: too many to draw"})
            continue
        caption += "; the dead one is left out" * (len(drawn.states) < len(machine.states))
        drawings.append({"says": caption, "dot": write(drawn, "dot", options.budget()).decode()})
    return {"drawings": drawings}


def derivatives(request: Request) -> dict:
    """Return the pairs of derivatives that the `equiv-uf` algorithm visits, as text."""
    from regex_equiv.questions.explanation import explanation

    question = request.about_strings("equiv-uf")
    return {"lines": "\n".join(explanation(question))}


def _failure(error: RegexEquivError, state: dict) -> dict:
    """Return the response for an error, with its position in the typed text if that is known."""
    is_undecided = isinstance(error, Undecided)
    side, error.side = error.side, None
    response = {"outcome": "undecided" if is_undecided else "error", "says": _for_page(str(error))}
    field = f"{side}_replace" if error.part == "template" else side
    response |= {"failed": True, "side": side, "part": error.part, "field": field}
    response["isTimeout"] = isinstance(error, LimitExceeded) and error.limit == "timeout"
    if isinstance(error, PatternError | Unsupported) and error.position is not None:
        if is_undecided:
            reasons = [f"unsupported: {error.construct}", error.why]
        else:
            reasons = [f"{error.reason} at position {error.position}"]
        response["says"] = _for_page("; ".join(filter(None, reasons)))
        # In a literal, the error position counts from the start of the text between the slashes.
        typed = state.get(field, "")
        if (start := typed.find(as_text(error.pattern))) >= 0:
            response["position"] = len(code_units(typed[: start + error.position]))
    with suppress(RegexEquivError):
        sides = [
            Side(state[f"{name}_dialect"], state.get(name, ""), state[f"{name}_flags"])
            for name in SIDE_NAMES
        ]
        is_plain_text = not any(map(state.get, ("literal", "left_file", "right_file")))
        hints = about_texts(sides) if is_plain_text else ()
        response["notes"] = [_for_page(note.text) for note in hints if note.kind == "notation"]
    return response


# The page's JavaScript asks for tasks by these function names.
_TASKS = {
    task.__name__: task
    for task in (verdict, notes, relation, timing, faster, trial, automata, derivatives)
}


def answer(task: str, state_as_json: str, seconds: float) -> str:
    """Run the named task on the page's state within `seconds`, and return the response as JSON."""
    state = json.loads(state_as_json)
    try:
        return json.dumps(within_memory(lambda: _TASKS[task](Request(state, seconds))))
    except RegexEquivError as error:
        return json.dumps(_failure(error, state))
