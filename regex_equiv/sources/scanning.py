"""List the patterns of one lowered file, with their uses, and the calls that have no pattern."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

from .applications import UseFinder, fitting
from .describing import literals_of, occurrence_of
from .evaluation import alternatives_of
from .form import Branch, Constant, List, Node
from .library import Library, Site
from .loose import LooseString, loose_strings, whole_expression, with_placeholders
from .modules import Lowered, Module, Project, room_for_trees
from .occurrences import FileScan, Occurrence, Repository, SourceFile
from .other_calls import OtherCalls
from .patterns import Alternative, alternatives_at_call, alternatives_at_site, calls_in
from .printing import function_name, place_of
from .resemblance import OPERATOR, is_balanced
from .slices import slice_of
from .text_uses import TextUses
from .uses import UNKNOWN_TEXT_USAGE, Usage, merge_usages
from .values import Text, Value, is_text, text_from, unknowns_in

# A lowered file takes about 150 times as much memory as its text.
_MAX_KEPT_BYTES = 1_000_000


def scan_file(
    file: SourceFile,
    library: Library,
    lower: Callable[[str, bytes], Lowered],
    extensions: tuple[str, ...],
) -> FileScan:
    """Return what is in a file of the language that the other arguments describe."""
    if file.wrappers:
        rows = (*(wrapper.row for wrapper in file.wrappers), *library.regex_calls)
        library = replace(library, regex_calls=rows)

    repository = file.repository or Repository()

    def load() -> Module:
        project = repository.projects.get(lower)
        if project is None or project.size > _MAX_KEPT_BYTES:
            project = repository.projects[lower] = Project(repository, library, lower, extensions)
        module: Module = project.add(file.path, file.data)
        return module

    with room_for_trees():
        return _scan(load, file.changed_lines)


def _scan(load: Callable[[], Module], changed_lines: Sequence[int]) -> FileScan:
    """Return what is in the module that `load` lowers.

    The result does not keep the module. `load` is called again if other files must be consulted.
    """
    scanner = _Scanner(load())
    reloaded = cache(lambda: _Scanner(load()))
    found = scanner.patterns()
    for index, pattern in enumerate(found):
        if pattern.occurrence.usage.shared_names:
            pattern.occurrence.in_repository = cache(partial(_in_repository, reloaded, index))
        pattern.occurrence.is_auxiliary |= pattern.is_only_a_part
    found = [pattern for pattern in found if pattern.mentions or not pattern.is_only_a_part]
    found += scanner.parts(found)
    found += scanner.loose_patterns()
    _add_places(found)
    found.sort(key=lambda pattern: (pattern.occurrence.line, pattern.location.start))
    others = OtherCalls(scanner.calls, scanner.text_uses, changed_lines)
    unlinked = others.unlinked(scanner.linked, lambda: reloaded().text_uses)
    occurrences = [*(pattern.occurrence for pattern in found), *scanner.module.lowered.occurrences]
    return FileScan(
        occurrences,
        scanner.module.lowered.syntax_errors,
        unlinked,
        others.text_calls(scanner.linked),
    )


@room_for_trees()
def _in_repository(reloaded: "Callable[[], _Scanner]", index: int) -> Occurrence:
    scanner = reloaded()
    return scanner.pattern(scanner.groups[index], across_files=True).occurrence


@dataclass
class _Pattern:
    """An occurrence, with the nodes behind it."""

    occurrence: Occurrence
    location: Node
    mentions: list[Node] = field(default_factory=list)
    literals: frozenset[Node] = frozenset()

    @property
    def is_only_a_part(self) -> bool:
        """Return True for a regex that only gives its text to other patterns of the file."""
        return self.occurrence.usage == Usage()


class _Scanner:
    """One module. `groups` has the alternatives that are the same pattern at the same place."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self.calls = calls_in(module)
        self.text_uses = TextUses(module)
        self.linked: set[Node] = set()
        self._explained: set[Node] = set()
        self._containers: defaultdict[Node, list[str]] = defaultdict(list)
        alternatives = [each for call in self.calls for each in alternatives_at_call(call)]
        for site in module.library.sites(module):
            alternatives += alternatives_at_site(site)
        groups: dict[object, list[Alternative]] = defaultdict(list)
        for each in alternatives:
            source, flags = each.compiled.source, each.compiled.flags
            data = source.data if is_text(source.data) else None
            groups[each.location, data, each.flags if flags is None else flags].append(each)
            self.text_uses.literals[each.operand] |= literals_of(source)
            self._note_literals(source)
        self.groups = list(groups.values())

    def _note_literals(self, source: Value) -> None:
        """Record which literals are judged with `source`, and which must also be by themselves."""
        self._explained |= source.origins
        for unknown in unknowns_in(source.data):
            behind = slice_of(unknown.node)
            if unknown.is_escaped or behind.is_escaped:
                self._explained.update(behind.literals)
            else:
                for literal in behind.literals:
                    self._containers[literal].append(with_placeholders(source.data))

    def patterns(self) -> list[_Pattern]:
        """Return a pattern for each of `groups`."""
        return [self.pattern(group) for group in self.groups]

    def pattern(self, group: list[Alternative], across_files: bool = False) -> _Pattern:
        """Return the pattern that the alternatives in `group` stand for, with all their uses."""
        first = group[0]
        source, flags = first.compiled.source, first.compiled.flags
        usages, mentions, reasons, assumptions = [], [], [first.unreadable], []
        for each in group:
            finder = UseFinder(
                each.value, self.text_uses, self.linked, across_files, each.caller, each.context
            )
            if isinstance(each.site, Site):
                usages.append(_located(each.site.usage, each.site.pattern))
                assumptions.append(each.site.assumption)
            elif call := fitting(each.site, flags):
                usages.append(finder.usage_at(call, each.position))
                assumptions.append(call.row.assumption)
            mentions += finder.mentions
            reasons += finder.reasons
        anchor = source.anchor
        if is_text(source.data) and anchor is first.location and anchor is not first.operand:
            usages.append(self.text_uses.usage_of(anchor, source))
            mentions += self.text_uses.mentions_of(anchor)
        unknown_flags = first.flags or first.operand
        sites = [node for each in group for node in (each.operand, each.compiled.node)]
        occurrence = occurrence_of(
            source,
            unknown_flags if flags is None else flags,
            first.location,
            [*sites, *filter(None, [first.flags])],
            next(filter(None, reasons), ""),
        )
        usage = merge_usages(usages)
        occurrence.usage = usage._replace(
            uses=tuple(dict.fromkeys(usage.uses)) if len(group) > 1 else usage.uses
        )
        occurrence.assumption = next(filter(None, assumptions), "")
        occurrence.is_auxiliary = all(each.is_auxiliary for each in group)
        decisions = (decision for each in group for decision, _ in each.value.choices)
        occurrence.is_conditional = any(
            isinstance(each, tuple) and isinstance(each[0], Branch) for each in decisions
        )
        if first.flags is not None and first.flags.module is self.module:
            occurrence.line_ranges += (self.module.lines_of(first.flags),)
        return _Pattern(occurrence, first.location, mentions, source.origins)

    def parts(self, patterns: list[_Pattern]) -> list[_Pattern]:
        """Return the named parts of `patterns` whose text other code can get as well."""
        locations = {pattern.location for pattern in patterns}
        literals = {each for pattern in patterns for each in pattern.literals}
        found = []
        for literal in sorted(literals, key=lambda node: node.start):
            if literal.module is not self.module or not isinstance(literal, Constant):
                continue
            whole = whole_expression(literal)
            if whole in locations or whole in self.text_uses.literals:
                continue
            locations.add(whole)
            for value in alternatives_of(whole):
                text = with_placeholders(value.data)
                if OPERATOR.search(text) and is_balanced(text):
                    usage = self.text_uses.usage_of(whole, value)
                    if usage != Usage():
                        found.append(self._loose(LooseString(value, whole, "", []), usage))
                        found[-1].occurrence.is_auxiliary = True
        return found

    def loose_patterns(self) -> Iterator[_Pattern]:
        """Yield the strings that seem to be patterns, although they are not seen to be used."""
        for loose in loose_strings(self.module, self._explained, self._containers):
            yield self._loose(loose, UNKNOWN_TEXT_USAGE)

    def _loose(self, loose: LooseString, usage: Usage) -> _Pattern:
        value = loose.value
        frame = self.module.library.loose_pattern(with_placeholders(value.data), loose.containers)
        if frame.before and not loose.unreadable:
            pieces = value.data.pieces if isinstance(value.data, Text) else [value.data]
            value = value._replace(data=text_from([frame.before, *pieces, frame.after]))
        occurrence = occurrence_of(value, loose.flags, loose.location, (), loose.unreadable)
        occurrence = replace(occurrence, usage=usage, assumption=frame.assumption, is_loose=True)
        occurrence.is_doubtful = loose.is_doubtful
        occurrence.is_auxiliary = loose.is_doubtful or bool(occurrence.unreadable)
        return _Pattern(occurrence, loose.location)


def _located(usage: Usage, node: Node) -> Usage:
    place, line = function_name(node), node.module.lines_of(node)[0]
    return usage._replace(uses=tuple(use._replace(place=place, line=line) for use in usage.uses))


def _add_places(patterns: list[_Pattern]) -> None:
    """Give each occurrence the places of the expressions that have it, unless they are in lists."""
    nodes = {node for pattern in patterns for node in (pattern.location, *pattern.mentions)}
    places: dict[Node, tuple[str, ...]] = {}
    for pattern in patterns:
        own = (
            pattern.mentions
            if pattern.occurrence.is_listed
            else [pattern.location, *pattern.mentions]
        )
        found = []
        for node in dict.fromkeys(own):
            if node not in places:
                places[node] = () if isinstance(node.parent, List) else place_of(node, nodes)
            if places[node]:
                found.append((places[node], node.module.lines_of(node)[0]))
        pattern.occurrence.places = tuple(found)
