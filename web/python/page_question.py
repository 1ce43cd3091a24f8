"""Build a Question from the page's state: its form values, keyed by the options' names."""

from base64 import b64decode
from binascii import Error as NotBase64

from regex_equiv.charset import ASCII
from regex_equiv.dialects import DIALECT_NAMES, DIALECTS
from regex_equiv.errors import SIDE_NAMES, FileError, check_choice
from regex_equiv.options import DEFAULTS, Options, alphabet_chars
from regex_equiv.questions.operands import TextOperand
from regex_equiv.questions.question import Question
from regex_equiv.results import Side
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.pattern import Pattern

State = dict[str, str]
_TEXT_OPTIONS = ("mode", "same", "alphabet", "within", "excluding", "groups")


class Operand(TextOperand):
    """One side of the comparison: a typed pattern, or an automaton file encoded in base64."""

    def __init__(self, state: State, side: str) -> None:
        super().__init__(state.get(side, ""), state[f"{side}_dialect"], state[f"{side}_flags"])
        self.file = state.get(f"{side}_file")
        self.file_name = state.get(f"{side}_name") or f"{side}.jff"
        self.warnings: list[str] = []

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        dialect, alphabet = DIALECTS[self.dialect], options.alphabet_chars
        if self.file:
            return self._read_automaton_file(options, budget)
        is_literal = options.literal or dialect.is_literal_by_default(self.source)
        return dialect.read(self.source, self.flags, budget, is_literal, alphabet)

    def _read_automaton_file(self, options: Options, budget: Budget) -> Pattern:
        """Return the file's automaton as a Pattern, and store any warnings in `warnings`."""
        from regex_equiv.automata.formats import read_automaton_with_warnings
        from regex_equiv.fileformats import file_text
        from regex_equiv.fileformats.description import ReadContext

        try:
            text = file_text(b64decode(self.file), self.file_name)
        except (NotBase64, ValueError) as error:
            raise FileError(f"cannot read {self.file_name}: {error}") from None
        reading = ReadContext(self.file_name, budget, options.alphabet_chars)
        machine, self.warnings = read_automaton_with_warnings(text, reading)
        return machine._as_pattern(options, budget)


class Request:
    """The operands and options of one request from the page, with a timeout of `seconds`."""

    def __init__(self, state: State, seconds: float) -> None:
        self.state = state
        self.operands = [Operand(state, side) for side in SIDE_NAMES]
        given: dict[str, object] = {key: state[key] for key in _TEXT_OPTIONS if state.get(key)}
        # The page preselects the default mode, so do not treat that mode as the user's choice.
        if given.get("mode") == DEFAULTS.mode and given.get("same") != "output":
            del given["mode"]
        if given.get("same") == "output":
            given["replace"] = state.get("left_replace", ""), state.get("right_replace", "")
        if state.get("only_groups") and given.get("same") == "groups":
            given["whole_match"] = False
        if state.get("ascii"):
            given["alphabet"] = ASCII & alphabet_chars(state.get("alphabet") or ASCII)
        self.options = DEFAULTS.updated(
            timeout=seconds, literal=bool(state.get("literal")), guesses_literals=True, **given
        )
        # The flags that `replace` implies also apply to the questions about strings.
        for operand in self.operands:
            check_choice("dialect", operand.dialect, DIALECT_NAMES)
            operand.flags = self.options.flags_for(operand.dialect, operand.flags)

    def question(self) -> Question:
        """Return the question about the two operands."""
        return Question(*self.operands, self.options)

    def about_strings(self, algorithm: str = "auto") -> Question:
        """Return the question whether the two operands match the same strings."""
        return Question(*self.operands, self.options_for_strings(algorithm=algorithm))

    def options_for_strings(self, **changes: object) -> Options:
        """Return the options with `changes`, and without chosen groups or templates."""
        return self.options.at_level("strings").updated(**changes)

    def command_line_sides(self, question: Question) -> tuple[Side, Side]:
        """Return the two operands as they would be written on a command line."""
        sides = []
        for operand, pattern in zip(self.operands, question.originals, strict=True):
            if operand.file or self.options.literal:
                text = operand.file_name if operand.file else operand.source
                sides.append(Side(operand.dialect, text, operand.flags))
            else:
                sides.append(Side(*pattern.identity))
        return sides[0], sides[1]
