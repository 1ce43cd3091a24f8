"""What the page's worker can be asked. All that it shows is worked out here."""

import json
import re
from contextlib import suppress

from page_question import Asking
from page_strings import behaviour, named

from regex_equiv.api import comparison_on, relation_of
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
from regex_equiv.text import as_text, code_units, counted

_MAX_STATES_DRAWN = 40
_HOW = {
    "fullmatch": "Matched against any whole string",
    "match": "Matched at the start of any string",
    "search": "Searched for in any string",
    "finditer": "Over all the matches in any string",
}
_SAME = {
    "strings": "both match or neither does",
    "spans": "they find the same text in the same place",
    "groups": "they find the same text, and the same groups",
}
# Messages name the command line's flags; here those are controls.
_WORDING = {
    r"ask with --ascii \(alphabet=rx.ASCII\)|use --ascii \(rx.ASCII\)": "tick “ASCII input only”",
    r"use --literal( \(literal=True\))?": "tick “Patterns are written as in code”",
    "see --mode search": "choose “I search”",
    "use --dialect ": "choose the dialect ",
    "add --within ": "set “Only input that matches” to ",
    "(?:use )?--groups": "“Only these groups”",
    "(?::)? see --same spans": "",
    r"; raise it with \w+= or --[\w-]+": "; the command line can go further",
}
_last_verdict = None


def _worded(text: str) -> str:
    for pattern, words in _WORDING.items():
        text = re.sub(pattern, words, text)
    return text[:1].upper() + text[1:]


def verdict(asking: Asking) -> dict:
    global _last_verdict
    question = asking.question()
    witness = WitnessFinder(question).find(Goal.DIFFERENT)
    result = comparison_on(question, witness)
    _last_verdict = asking.state, result
    options = result.options
    files = [name for name, own in zip(SIDE_NAMES, asking.operands, strict=True) if own.file]
    answer = {
        "outcome": "equivalent" if result else "different",
        "question": report.question_text(options, result.sides),
        "command": check_command(options, asking.as_written(question), files),
    }
    if witness is None:
        return answer | {"says": f"{_HOW[options.mode]}, {_SAME[options.same]}."}
    words = [own for own, *_ in report.contrast((result.left, result.right), options)]
    return answer | {
        "says": "A shortest string that tells them apart:"
        if result.is_shortest
        else "A string that tells them apart, perhaps not the shortest:",
        **named(result.counterexample),
        "sides": [
            behaviour(question, side, witness.text) | {"says": words[side]} for side in (0, 1)
        ],
    }


def notes(asking: Asking) -> dict:
    asking.question()
    if _last_verdict is None or _last_verdict[0] != asking.state:
        verdict(asking)
    warnings = [text for operand in asking.operands for text in operand.warnings]
    return {"notes": [*map(_worded, warnings + [note.text for note in _last_verdict[1].notes])]}


def relation(asking: Asking) -> dict:
    found = relation_of(asking.question(same="strings", groups=None))
    regions = found.only_left, found.both, found.only_right
    return {
        "kind": found.kind,
        "says": _worded(report.MEANINGS[found.kind]) + ".",
        "regions": [None if string is None else named(string) for string in regions],
    }


def trial(asking: Asking) -> dict:
    question = asking.question(same="strings", groups=None)
    inputs, typed = question.inputs, asking.state.get("text", "")
    text = inputs.from_units(typed, Units.CODE_POINTS)
    is_input = question.is_input(text)
    return {
        "sides": [behaviour(question, side, text) for side in (0, 1)],
        "remark": "" if is_input else "This string is not among the inputs that are compared.",
    }


def automata(asking: Asking) -> dict:
    from regex_equiv.automata import to_dfa
    from regex_equiv.automata.pictures import for_drawing
    from regex_equiv.fileformats import write

    options, drawings = asking.options, []
    mode = options.mode.replace("finditer", "search")
    for operand in asking.operands:
        given = {"alphabet": options.alphabet, "literal": options.literal, "mode": mode}
        machine = to_dfa(operand, timeout=options.timeout, **given).minimize(
            timeout=options.timeout
        )
        shown = for_drawing(machine._description()._replace(labels={}), None)
        shown = shown._replace(states=tuple(range(len(shown.states))))
        says = counted(len(machine.states), "state")
        if len(shown.states) > _MAX_STATES_DRAWN:
            drawings.append({"says": f"{says}: too many to draw"})
            continue
        says += "; the dead one is left out" * (len(shown.states) < len(machine.states))
        drawings.append({"says": says, "dot": write(shown, "dot", options.budget()).decode()})
    return {"drawings": drawings}


def derivatives(asking: Asking) -> dict:
    from regex_equiv.questions.explanation import explanation

    question = asking.question(same="strings", groups=None, algorithm="equiv-uf")
    return {"lines": "\n".join(explanation(question))}


def _failure(error: RegexEquivError, state: dict) -> dict:
    is_undecided = isinstance(error, Undecided)
    side, error.side = error.side, None
    found = {"outcome": "undecided" if is_undecided else "error", "says": _worded(str(error))}
    found |= {"failed": True, "side": side}
    found["isTimeout"] = isinstance(error, LimitExceeded) and error.limit == "timeout"
    if isinstance(error, PatternError | Unsupported) and error.position is not None:
        reasons = [f"unsupported: {error.construct}", error.why] if is_undecided else [error.reason]
        found["says"] = _worded("; ".join(filter(None, reasons)))
        # Of a literal, only the part between the slashes was read.
        typed = state.get(side, "")
        if (start := typed.find(as_text(error.pattern))) >= 0:
            found["position"] = len(code_units(typed[: start + error.position]))
    with suppress(RegexEquivError):
        sides = [
            Side(state[f"{n}_dialect"], state.get(n, ""), state[f"{n}_flags"]) for n in SIDE_NAMES
        ]
        is_plain = not any(map(state.get, ("literal", "left_file", "right_file")))
        hints = about_texts(sides) if is_plain else ()
        found["notes"] = [_worded(note.text) for note in hints if note.kind == "notation"]
    return found


_TASKS = {task.__name__: task for task in (verdict, notes, relation, trial, automata, derivatives)}


def answer(task: str, state_as_json: str, seconds: float) -> str:
    state = json.loads(state_as_json)
    try:
        return json.dumps(within_memory(lambda: _TASKS[task](Asking(state, seconds))))
    except RegexEquivError as error:
        return json.dumps(_failure(error, state))
