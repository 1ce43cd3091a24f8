"""Work out how JavaScript or TypeScript code applies a regex, and what it reads from a match."""

import re
from functools import cached_property

from tree_sitter import Node

from ..uses import (
    ALL_GROUPS,
    ONLY_TESTED,
    SPAN_ONLY,
    UNKNOWN_TEXT_USAGE,
    UNKNOWN_USAGE,
    GroupsRead,
    Usage,
    groups_in_template,
    merge_groups_read,
    merge_usages,
    single_use,
)
from .javascript_values import (
    MAX_PROPERTY_MENTIONS,
    JavaScriptValues,
    arguments_of,
    is_freezing,
    method_name,
    property_path,
)
from .parsed import field, parts_of, stable_name, text_of, tokens_of
from .string_flow import unknown_call, unknown_read

_GROUP_REFERENCE = r"\$(?:<([^>]+)>|([0-9]{1,2})|\$)"
_STATIC_PROPERTY = r"\bRegExp(?:\.(?:\$|last[MP]|leftC|rightC)|\[)"
_HOLDERS = ("variable_declarator", "assignment_expression", "field_definition")
_CALLBACK_METHODS = ("map", "flatMap", "forEach")


class JavaScriptUses(JavaScriptValues):
    """A JavaScript or TypeScript file in which the uses of a regex can be followed."""

    def usage_of_pattern(self, node: Node, flags: str) -> Usage:
        """Return the usage of the regex that `node` creates."""
        places, declarations = self.destinations(node)
        properties = [read for place in places for read in self._property_reads(place)]
        is_stored = bool(declarations or properties)
        # The place that sets a property stays in the list, so the pattern still escapes.
        places += properties
        members = (place.parent for place in places)
        starts = [
            member.parent
            for member in members
            if member and member.parent and text_of(field(member, "property")) == "lastIndex"
        ]
        settings = "".join(
            f" lastIndex {text_of(field(start, 'operator')) or '='} {self.code_of([value])}"
            for start in starts
            if "assignment" in start.type and (value := field(start, "right"))
        )
        usage = merge_usages(
            [self.located(self.usage_at(p, flags, is_stored), p) for p in places]
            + [UNKNOWN_USAGE] * any(map(self.is_exported, declarations)),
            self.shared_names(declarations),
        )
        if set(flags).isdisjoint("gy"):
            return usage
        uses = (use._replace(arguments=(use.arguments + settings).strip()) for use in usage.uses)
        return usage._replace(uses=tuple(uses))

    def _property_reads(self, value: Node) -> list[Node]:
        """Return the places that read the property to which only `value` is assigned, if any."""
        keys: list[str] = []
        holder = value
        for holder in self.enclosing(value):
            if holder.type == "pair":
                keys.insert(0, text_of(field(holder, "key")).strip("'\""))
            elif holder.type not in ("object", *self.transparent) and not is_freezing(holder):
                break
        target = field(holder, self.labels.get(holder.type, "left"))
        if target is None or not holder.type.endswith(_HOLDERS):
            return []
        root, path = property_path(target)
        is_field = holder.type.endswith("field_definition")
        path = [text_of(target)] * is_field + path + keys
        mentions = self.mentions(path[-1]) if path else []
        if len(mentions) > MAX_PROPERTY_MENTIONS:
            return []
        names = ["this"] if is_field else [text_of(root)]
        body = self._class_of(value) if names == ["this"] else None
        if is_field and body and any(child.type == "static" for child in holder.children):
            names.append(text_of(field(body.parent, "name")))
        members = []
        for member in (mention.parent for mention in mentions):
            if member is None or member == target:
                continue
            owner, owner_path = property_path(member)
            if owner_path == path and text_of(owner) in names:
                if owner.type == "this":
                    members += [member] * (body is not None and self._class_of(member) == body)
                elif (
                    is_field
                    or self.variable(owner).declarations == self.variable(root).declarations
                ):
                    members.append(member)
        if any(map(self.is_replaced, members)):
            return []
        return [place for member in members for place in self.destinations(member)[0]]

    def _class_of(self, node: Node) -> Node | None:
        return next((outer for outer in self.enclosing(node) if outer.type == "class_body"), None)

    def usage_at(self, node: Node, flags: str, is_stored: bool) -> Usage:
        """Return the usage at one place that a regex reaches, through a variable if `is_stored`."""
        if node in self.wrapped:
            return self.wrapped[node].usage
        parent = node.parent
        is_source = text_of(field(parent, "property")) == "source" and parent not in self.compiled
        if is_source or (parent and parent.type == "template_substitution"):
            return UNKNOWN_TEXT_USAGE
        call = parent and parent.parent
        if parent is None or call is None or call.type != "call_expression":
            return UNKNOWN_USAGE
        method, is_global = method_name(call), "g" in flags
        if field(parent, "object") == node and method in ("test", "exec"):
            groups_read = ONLY_TESTED if method == "test" else self._groups_read_from(call)
            # With the flag g or y, each call resumes where the previous match ended.
            if is_stored and (is_global or "y" in flags):
                groups_read = merge_groups_read([SPAN_ONLY, groups_read])
                return self._use("finditer", groups_read, flags, "a search from lastIndex")
            if method == "exec":
                return self._single_match(call, flags)
            return self._use("search", groups_read, flags)
        if arguments_of(call)[:1] != [node] or not self.may_be_called_on_string(call):
            return UNKNOWN_USAGE
        usage = self._usage_of_string_method(call, flags)
        # With the flag y alone, a call starts where the previous match ended.
        return (
            usage._replace(escapes=True) if is_stored and "y" in flags and not is_global else usage
        )

    def _usage_of_string_method(self, call: Node, flags: str) -> Usage:
        """Return the usage of a regex that is the first argument of `call`."""
        method, is_global = method_name(call), "g" in flags
        mode, others = "finditer" if is_global else "search", arguments_of(call)[1:]
        if method in ("replace", "replaceAll") and others:
            template = self.value_or_none(others[0])
            groups_read = groups_in_template(template, _GROUP_REFERENCE)
            # Without the flag g, replaceAll throws an error.
            name = "replace" if is_global else method
            # A subclass may override a method, and read other groups.
            callback = self.function_named(others[0])
            if callback and callback.type != "method_definition":
                return self._use(mode, self._groups_read_by_callback(callback), "", name)
            if template is None or self._reads_static_properties:
                return self._use(mode, groups_read, "", name, self.code_of(others))
            return single_use(mode, groups_read, call=name, template=template)
        if method in ("replace", "replaceAll"):
            return unknown_call(method, "")
        if method == "match" and is_global:
            return self._use(mode, SPAN_ONLY, flags, "a list of all matches")
        if method == "match":
            return self._single_match(call, flags)
        # `split` tries every position, even with the flag y.
        if method == "split" and "y" in flags:
            return unknown_call(method, self.code_of(others))
        if method == "split":
            return self._use("finditer", ALL_GROUPS, "", method, self.code_of(others))
        if method == "matchAll":
            return self._use(
                "finditer",
                self._groups_read_from_each(call),
                flags,
                method,
                "" if is_global else "no flag g",
            )
        return (
            self._use("search", SPAN_ONLY, flags, method) if method == "search" else UNKNOWN_USAGE
        )

    def _groups_read_by_callback(self, function: Node) -> GroupsRead:
        """Return the groups that a replacement function reads through its parameters."""
        parameters = parts_of(field(function, "parameters"))
        parameters += filter(None, [field(function, "parameter")])
        parts = [SPAN_ONLY]
        names = (field(parameter, "pattern") or parameter for parameter in parameters)
        for index, name in enumerate(name for name in names if name.type != "this"):
            name = field(name, "left") or name
            if name.type != "identifier":
                parts.append(unknown_read(f"{name.type} at argument {index}", ""))
                parts += (
                    unknown_read(f"group {text_of(field(item, 'key') or item)}", "")
                    for item in parts_of(name)
                    if name.type == "object_pattern"
                )
            elif self.variable(name).others:
                parts.append(GroupsRead.by("text", [index], stable_name(name)))
        if re.search(rb"\b(?:arguments|eval)\b", function.text or b""):
            indexes = re.findall(r"\barguments\[[^\]]{1,40}\]", text_of(function))
            parts += [ALL_GROUPS, *(unknown_read(code, "") for code in indexes)]
        return merge_groups_read(parts)

    def _use(
        self, mode: str, groups_read: GroupsRead, flags: str, call: str = "", arguments: str = ""
    ) -> Usage:
        """Return one use, allowing for `RegExp.$1` and for the `indices` that the flag d adds."""
        if self._reads_static_properties:
            groups_read = merge_groups_read([groups_read, ALL_GROUPS])
        if "d" in flags and groups_read.groups is None:
            arguments = f"{arguments} the flag d".lstrip()
        return single_use(mode, groups_read, call=call, arguments=arguments)

    @cached_property
    def _reads_static_properties(self) -> bool:
        """Return True if the file reads the last match through a property such as `RegExp.$1`."""
        return any(self._nodes_matching(_STATIC_PROPERTY))

    def _single_match(self, call: Node, flags: str) -> Usage:
        """Return the use of a call that searches once and returns the match."""
        groups_read = self._groups_read_from(call)
        is_passed_on = groups_read == ALL_GROUPS
        return self._use("search", groups_read, flags, "a match that is passed on" * is_passed_on)

    def _groups_read_from(self, match: Node) -> GroupsRead:
        """Return the groups read from a match result, in all the places that it reaches."""
        places, _ = self.destinations(match)
        return merge_groups_read(map(self._groups_read_at, places)) if places else ALL_GROUPS

    def _groups_read_from_each(self, matches: Node) -> GroupsRead:
        """Return ALL_GROUPS, with the accesses to each match of an iterator or an array."""
        parts, pending = [ALL_GROUPS], [matches]
        seen = set()
        for value in pending:
            for place in self.destinations(value)[0]:
                parent = place.parent
                outer = parent and parent.parent
                if parent is None or outer is None or place in seen:
                    continue
                seen.add(place)
                receiver = field(parent, "left") if parent.type == "for_in_statement" else None
                is_copied = text_of(field(outer, "function")) == "Array.from"
                if is_copied or method_name(outer) in _CALLBACK_METHODS:
                    callback = arguments_of(outer)[-1] if arguments_of(outer) else None
                    parameters = parts_of(field(callback, "parameters"))
                    receiver = parameters[0] if parameters else field(callback, "parameter")
                if receiver is not None:
                    parts.append(self._groups_bound_to(field(receiver, "pattern") or receiver))
                elif is_copied or parent.type == "spread_element":
                    pending.append(outer)
        return merge_groups_read(parts)

    def _groups_bound_to(self, target: Node, index: int = 0) -> GroupsRead:
        """Return the groups read when a match is bound to a name or is destructured.

        `index` is the number of the group that the first element of an array pattern receives.
        """
        if target.type == "identifier":
            return merge_groups_read(map(self._groups_read_from, self.variable(target).others))
        if target.type != "array_pattern":
            return unknown_read(tokens_of(target), "")
        parts = []
        for child in target.children:
            index += child.type == ","
            if child.type == "rest_pattern":
                parts.append(unknown_read(f"the groups from {index}", tokens_of(child)))
            elif child.is_named and child.type != "comment":
                parts.append(
                    GroupsRead.by("text", [index], stable_name(child) and tokens_of(child))
                )
        return merge_groups_read(parts)

    def _groups_read_at(self, match: Node) -> GroupsRead:
        """Return the groups read at one place that a match result reaches."""
        parent = match.parent
        assert parent is not None
        target = field(parent, "name") or field(parent, "left")
        if target and target.type in ("array_pattern", "object_pattern"):
            groups_read = self._groups_bound_to(target)
            is_declared = parent.type == "variable_declarator"
            return groups_read if is_declared else merge_groups_read([groups_read, ALL_GROUPS])
        if field(parent, "object") == match:
            return self._groups_read_by(parent)
        if self.is_only_tested(match):
            return ONLY_TESTED
        if text_of(field(parent, "operator")) in ("||", "??"):
            return merge_groups_read([ALL_GROUPS, self._groups_read_from(parent)])
        return ALL_GROUPS

    def _groups_read_by(self, member: Node) -> GroupsRead:
        """Return the groups read by an expression that takes a property of a match."""
        key, target, outer = self._key_of(member), self.target_of(member), member.parent
        if re.fullmatch("0|[1-9][0-9]{0,4}", key):
            return GroupsRead.by("text", [int(key)], target)
        if key == "index":
            return GroupsRead.by("start", [0], target)
        if key in ("groups", "indices") and outer and field(outer, "object") == member:
            name = self._key_of(outer)
            if key == "groups" and name.isidentifier():
                return GroupsRead.by("text", [name], target)
            key += f".{name}"
        elif key == "groups" and (names := field(outer, "name")):
            key += tokens_of(names) * (names.type == "object_pattern")
        elif outer and field(outer, "function") == member:
            start = self.code_of(arguments_of(outer)).strip("'")
            if key == "slice" and re.fullmatch("[0-9]{1,5}", start):
                places = self.destinations(outer)[0]
                names_of = (field(place.parent, "name") for place in places)
                arrays = [each for each in names_of if each and each.type == "array_pattern"]
                if arrays and len(arrays) == len(places):
                    return merge_groups_read(self._groups_bound_to(a, int(start)) for a in arrays)
            key += f"({self.code_of(arguments_of(outer))})" * (key in ("at", "slice"))
        return unknown_read(key, target)

    def _key_of(self, member: Node) -> str:
        """Return the name of the property that `member` reads, or its code in brackets."""
        if (index := field(member, "index")) is None:
            return text_of(field(member, "property"))
        return self.value_or_none(index) or f"[{tokens_of(index)}]"
