"""Which patterns a diff finds in JSON Schema and OpenAPI documents."""

import pytest

from .in_memory import changes_of, edit, patterns_in, rows_of, verdict

API = """openapi: 3.0.3
paths:
  /a:
    get:
      parameters:
        - {name: id, in: query, schema: {pattern: a}}
      responses:
        default:
          schema: {pattern: b}
          example: {type: string, pattern: no}
components:
  schemas:
    Pet:
      properties:
        pattern:
          pattern: §
          default: {pattern: no}
      patternProperties:
        d: {anyOf: [{pattern: e}]}
"""


def test_lines_and_names():
    rows = rows_of(("api.yaml", None, API.replace("§", "c")))
    assert [(row["right"], row["line"], row["name"]) for row in rows] == [
        ("a", 6, "paths./a.get.parameters.id.schema.pattern"),
        ("b", 9, "paths./a.get.responses.default.schema.pattern"),
        ("c", 16, "components.schemas.Pet.properties.pattern.pattern"),
        ("d", 19, "components.schemas.Pet.patternProperties"),
        ("e", 19, "components.schemas.Pet.patternProperties.d.anyOf.pattern"),
    ]


@pytest.mark.parametrize(
    ("path", "text", "patterns"),
    [
        ("a.schema.json", '{\n\t"pattern": "\\\\d\\/\\ud83d\\ude00"} // x', ["\\d/😀"]),
        ("a.json", '{"$schema": "http://json-schema.org/schema", "pattern": "a"}', ["a"]),
        ("a.json", '{"$schema": "https://example.org/tool", "pattern": "a"}', []),
        ("a.json", '{"x": {"type": "object", "properties": {"y": {"pattern": "a"}}}}', ["a"]),
        ("a.schema.json", '{"const": {"pattern": "a"}, "properties": {"pattern": true}}', []),
        ("package.json", '{"files": {"pattern": "*.js"}}', []),
        ("a.yml", "type: string\npattern: '*.js'\nfolder: src", []),
        ("a.yml", "swagger: '2.0'\nparameters: [{in: path, type: string, pattern: a}]", ["a"]),
        ("schema.yml", "pattern: |\n  a\n---\npattern: 'b''c'\n---\npattern:", ["a\n", "b'c"]),
        ("schema.yml", "x-a: &a {pattern: a}\nx-b: &b b\nnot: {<<: *a}\npattern: *b", ["a", "b"]),
        ("schema.yml", "&a {not: *a, pattern: !!python/name:os.system a}", ["a"]),
    ],
)
def test_which_keys_are_patterns(path, text, patterns):
    assert patterns_in(path, text) == patterns


@pytest.mark.parametrize(
    ("old", "new", "outcome", "assumption"),
    [
        ("a+", "(a)", "equivalent", "without the flag u"),
        ("^a+$", "^a*$", "different", "without the flag u"),
        (r"\p{Lu}", r"\p{Uppercase_Letter}", "equivalent", "with the flag u"),
    ],
)
def test_patterns_are_searched_for(old, new, outcome, assumption):
    (row,) = rows_of(edit(API, old, new, "api.yaml"))
    assert row["outcome"] == outcome
    assert assumption in row["notes"][-1]["text"]


def test_go_syntax_in_a_kubernetes_schema_is_undecided():
    (change,) = changes_of(edit("openAPIV3Schema: {pattern: '§'}", "a", "(?i)a", "crd.yaml"))
    assert verdict(change) == "undecided assumed-flags"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("pattern: a", "not: {pattern: a}", ["undecided"]),
        ("if: {pattern: a}", "then: {pattern: a}", ["undecided"]),
        ("properties: {a: {pattern: a}}", "properties: {not: {pattern: a}}", []),
        ("KEYS {a: {pattern: c}, b: {}}", "KEYS {a: {}, b: {pattern: c}}", ["undecided"]),
        (
            "KEYS {a: {type: x}, b: {type: y}}",
            "KEYS {a: {type: y}, b: {type: x}}",
            ["different"] * 2,
        ),
        ("KEYS {a: {type: x}, b: {type: y}}", "KEYS {b: {type: y}, a: {type: z}}", []),
    ],
)
def test_a_pattern_that_moves(old, new, expected):
    old, new = (text.replace("KEYS", "patternProperties:") for text in (old, new))
    assert [change.outcome for change in changes_of(("schema.yaml", old, new))] == expected


def test_an_acceptance_comment():
    (change,) = changes_of(edit(API, "x", "y # regex-equiv: accept", "api.yaml"))
    assert (change.outcome, change.accepted) == ("different", True)


@pytest.mark.parametrize(
    "name",
    [
        "patterns",
        "url-pattern",
    ],
)
def test_an_update_of_a_dependency_is_not_reported(name):
    text = '{"dependencies": {\n"' + name + '": "^§",\n"a": "~§ || 3.x"}}'
    assert changes_of(edit(text, "1.0.0", "1.0.1", "package.json")) == []


def test_aliases_are_not_expanded():
    levels = (f"  - &a{n + 1} {{allOf: [*a{n}, *a{n}]}}" for n in range(2000))
    text = "\n".join(["x-a:", "  - &a0 {pattern: a}", *levels, "not: *a2000"])
    assert patterns_in("schema.yaml", text) == ["a"]


@pytest.mark.parametrize("path", ["schema.json", "schema.yaml"])
@pytest.mark.parametrize("rest", ["[" * 20_000, '"a', "}}"], ids=["deep", "quote", "brace"])
def test_a_file_that_does_not_parse_matters_only_if_a_pattern_changed(path, rest):
    (change,) = changes_of(edit('{"pattern": "§",\n"a": ' + rest, "a", "b", path))
    assert change.outcome == "undecided"
    assert changes_of(edit('{"pattern": "a",\n"§": ' + rest, "a", "b", path)) == []
