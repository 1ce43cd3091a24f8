"""How what Python code does with a pattern decides the comparison that a diff makes."""

import pytest

from .in_memory import changes_of, edit, patterns_in, question_for, rows_of, verdict

MATCH = "re.match('§', s)"


def function(body):
    return "import re\ndef f(s):\n " + body.replace("\n", "\n ")


@pytest.mark.parametrize(
    ("body", "compared"),
    [
        ("if M: pass", "strings"),
        ("while M: pass", "strings"),
        ("assert M", "strings"),
        ("return 1 if M else 2", "strings"),
        ("return M is None", "strings"),
        ("return bool(M)", "strings"),
        ("return [s for s in t if M]", "strings"),
        ("return any(M for s in t)", "strings"),
        ("return all([M for s in t])", "strings"),
        ("return x and M and y", "strings"),
        ("if x and M: pass", "strings"),
        ("if M or x: pass", "strings"),
        ("m = M\nif m: pass", "strings"),
        ("return M", "groups"),
        ("assert x, M", "groups"),
        ("return M if x else 2", "groups"),
        ("return x and M", "groups"),
        ("return M or x", "groups"),
        ("return M == x", "groups"),
        ("return g(M)", "groups"),
        ("return [M for s in t]", "groups"),
        ("return list(M for s in t)", "groups"),
        ("return [x for x in M]", "groups"),
        ("return t[M]", "groups"),
        ("return M.groups()", "groups"),
        ("return M.expand('x')", "groups"),
        ("return M.group", "groups"),
        ("return g(M.group)", "groups"),
        ("return M.group(i)", "groups"),
        ("return M.group(1, i)", "groups"),
        ("t[0] = M", "groups"),
        ("m = t[0] = M\nif m: pass", "groups"),
        ("self.m = M", "groups"),
        ("m = self.m = M\nif m and self.m: pass", "groups"),
        ("self.m = M\nif self.m: pass", "groups"),
        ("return (m := M)", "groups"),
        ("return M.group()", "spans"),
        ("return M[0]", "spans"),
        ("return M.start(2)", "groups 2"),
        ("return M.group(2, 0, 'n')", "groups 2 n"),
        ("m: T = M\nreturn m and m[1] + m[1]", "groups 1"),
        ("m = k = M\nj = k\nreturn m[1], j.end(2)", "groups 1 2"),
        ("if m := M: return m.span('n')", "groups n"),
        ("m = M\nx = m[1]\nm = g()\nreturn m[2]", "groups 1"),
        ("m = M\nwhile x:\n k = m\n m = k\nreturn m[1]", "groups 1"),
        ("m = M\nreturn m[1], m.groups()", "groups"),
        ("m = M\nreturn m[1], other.m", "groups 1"),
    ],
)
def test_what_is_read_from_a_match(body, compared):
    assert question_for("a.py", function(body.replace("M", MATCH))) == f"match {compared}"


@pytest.mark.parametrize(
    ("body", "question"),
    [
        ("re.sub('§', 'x', s)", "finditer output"),
        (r"re.subn('§', r'\2\g<n>\g<0>\\1', s)", "finditer groups 2 3"),
        (r"re.sub(b'§', rb'\1', s)", "finditer output"),
        (r"re.sub('§', string=s, repl=r'\1')", "finditer output"),
        (r"re.subn('§', r'\1\g<01>', s)", "finditer groups 1"),
        ("re.sub('§', g, s)", "finditer groups"),
        ("re.sub('§')", "finditer groups"),
        ("re.sub('§', 'x', s, 1)", "search output"),
        ("re.sub('§', 'x', s, 2)", "finditer spans"),
        ("re.sub('§', 'x', s, count=n)", "finditer spans"),
        (r"re.compile('§').sub(r'\2', s, 1)", "search output"),
        ("re.split('§', s)", "finditer groups"),
        ("not re.findall('§', s)", "finditer groups"),
        ("g(re.finditer('§', s))", "finditer groups"),
        ("[m[1] for m in re.finditer('§', s)]", "finditer groups 1"),
        ("for m in re.finditer('§', s): n += 1", "finditer spans"),
        ("for m in re.finditer('§', s): g(m[2])", "finditer groups 2"),
        ("for t[0] in re.finditer('§', s): pass", "finditer groups"),
        ("r = re.compile('§')\nnot r.search(s)", "search strings"),
        ("r = re.compile('§')\nnot re.fullmatch(r, s)", "fullmatch strings"),
        ("r = re.compile('§')\nr.match(s)[1], r.match(t)[2], not r.match(u)", "match groups 1"),
        ("p = '§'\nre.match(p, s)[1], re.match(p, t)[2]", "match groups 1"),
        ("self.r = re.compile('§')\nnot self.r.match(s)", "match strings"),
        ("r = re.compile('§')", "strictest"),
        ("r = re.compile('§')\nnot r.match(s), g(r)", "strictest"),
        ("return re.compile('§')", "strictest"),
        ("return re.compile('§').match", "strictest"),
        ("filter(re.compile('§').match, s)", "strictest"),
        ("re.compile('§').scanner(s)", "strictest"),
        ("not re.compile('§').compile(s).match(s)", "strictest"),
        ("not other.match(re.compile('§'), s)", "strictest"),
        ("not re.escape(re.compile('§'))", "strictest"),
        ("not re.match(re.compile('x'), re.compile('§'))", "strictest"),
    ],
)
def test_how_a_pattern_is_applied(body, question):
    assert question_for("a.py", function(body)) == question


@pytest.mark.parametrize(
    ("code", "question"),
    [
        (f"m = {MATCH}", "match groups"),
        (f"m = {MATCH}\nif m: pass", "match strings"),
        ("class C:\n R = re.compile('§')\n def f(self): not self.R.match(s)", "match strings"),
        ("class C:\n R = re.compile('§')\n x = not R.match(s)\ng(other.R)", "strictest"),
        ("__all__ = ['R']\nR = re.compile('§')\nnot R.match(s)", "strictest"),
        ("__all__ = ['f']\nL = ['R']\nR = re.compile('§')\nnot R.match(s)", "match strings"),
        ("__all__ = g()\n_R = re.compile('§')\nnot _R.match(s)", "match strings"),
        ("A_RE = '§'", "strictest"),
        ("re.Scanner([('§', f)])", "match spans"),
    ],
)
def test_uses_outside_a_function(code, question):
    assert question_for("a.py", f"import re\n{code}") == question


@pytest.mark.parametrize(
    ("call", "starts_anywhere"),
    [
        ("not R.match(s)", False),
        ("not R.match(s, 1)", True),
        ("not R.search(s, pos=1)", True),
        ("not R.fullmatch(s, 1)", True),
        ("R.findall(s)", False),
        ("R.findall(s, 1)", True),
        ("list(R.finditer(s, 1))", True),
        ("[m[0] for m in R.finditer(s, 1)]", True),
        ("R.split(s, 1)", False),
        ("R.sub('', s, 2)", False),
        ("not re.match(R, s)", False),
        ("not R.match(s), not R.search(s, 1)", True),
        ("g(R)", True),
    ],
)
def test_an_anchor_matters_only_if_matching_can_start_later(call, starts_anywhere):
    code = function(f"R = re.compile('(?s)§.+')\n{call}")
    (change,) = changes_of(edit(code, "", "^"))
    assert change.outcome == ("different" if starts_anywhere else "equivalent")


@pytest.mark.parametrize(
    ("code", "is_public"),
    [
        ("R = re.compile('§')\nnot R.match(s)", True),
        ("_R = R = re.compile('§')\nnot _R.match(s)", True),
        ("class C:\n R = re.compile('§')\n not R.match(s)", True),
        ("def f(self):\n self.r = re.compile('§')\n not self.r.match(s)", True),
        ("def f():\n r = re.compile('§')\n not r.match(s)", False),
        ("self._r = re.compile('§')\nnot self._r.match(s)", False),
    ],
)
def test_a_public_name_is_noted_if_other_uses_could_differ(code, is_public):
    (change,) = changes_of(edit(f"import re\n{code}", "a", "a+"))
    assert verdict(change) == "equivalent" + " other-uses" * is_public


PYGMENTS = """import re
from pygments.lexer import RegexLexer, ExtendedRegexLexer, bygroups, using
from pygments.token import Name, Text
from other import OtherLexer
"""


def lexer(rules, base="RegexLexer", above=""):
    return f"{PYGMENTS}class A({base}):\n {above}\n tokens = {{'root': [{rules}]}}"


@pytest.mark.parametrize(
    ("action", "compared"),
    [
        ("Text", "spans"),
        ("Name.Class, '#pop'", "spans"),
        ("using(OtherLexer)", "spans"),
        ("bygroups(Text, Name)", "groups 1 2"),
        ("bygroups(None, Name)", "groups 2"),
        ("bygroups(*kinds)", "groups"),
        ("bygroups(Text, *kinds)", "groups"),
        ("callback", "groups"),
        ("callback(Text)", "groups"),
    ],
)
def test_the_action_of_a_lexer_rule_decides_which_groups_count(action, compared):
    assert question_for("a.py", lexer(f"('§', {action})")) == f"match {compared}"


def test_a_lexer_rule_is_tried_after_other_text():
    (row,) = rows_of(edit(lexer("('§a', Text)"), "", "^"))
    assert (row["outcome"], row["lost"][1:]) == ("different", "a")


@pytest.mark.parametrize(
    ("code", "patterns"),
    [
        (lexer("('a', Text), ('b', f, 'state'), ('c', None)"), "a b c"),
        (lexer("('a',), ('b', 'state'), ('c', Text, 'x', 'y'), (Text, Name)"), ""),
        (lexer("('a', f, (state, state))"), "a"),
        (lexer("('a', f)", base="Mixin, OtherLexer"), "a"),
        (lexer("('a', f)", base="Other"), ""),
        (lexer("('a', f)").replace("tokens =", "words ="), ""),
        (lexer("('a', f)").replace("tokens =", "tokens = words ="), "a"),
        (PYGMENTS + "tokens = {'root': [('a', f)]}", ""),
        (PYGMENTS + "[('a', f)]", ""),
        (PYGMENTS + "rules = [('a', Text), ('b', bygroups(Text)), ('c', f)]", "a b"),
        (PYGMENTS + "rules.append(('a', Text))", "a"),
        ("import pygments.token\nrules = [('a', pygments.token.Text)]", "a"),
        ("from pygments.token import *\nrules = [('a', Text)]", "a"),
        (PYGMENTS + "print(('a', Text))\nx = 'b', Text", ""),
        (PYGMENTS + "Scanner([('a', f)])", ""),
    ],
    ids=lambda value: value[-50:],
)
def test_which_tuples_are_lexer_rules(code, patterns):
    assert patterns_in("a.py", code) == patterns.split()


RULE = "('§', Text)"


@pytest.mark.parametrize(
    ("code", "flags", "is_assumed"),
    [
        (lexer(RULE), "m", False),
        (lexer(RULE, base="ExtendedRegexLexer"), "m", False),
        (lexer(RULE, above="flags = re.I"), "i", False),
        (lexer(RULE, above="flags = re.I; flags = re.X; flags = re.S"), "s", False),
        (lexer(RULE, base="OtherLexer", above="flags = 0"), "", False),
        (lexer(RULE, base="OtherLexer"), "m", True),
        (lexer(RULE, base="OtherLexer, RegexLexer"), "m", True),
        (lexer(RULE, base="B").replace("class", "class B(RegexLexer): pass\nclass"), "m", False),
        (lexer(RULE, base="B").replace("class", "class B(OtherLexer): pass\nclass"), "m", True),
        (f"{PYGMENTS}class A:\n flags = 2\n class B(RegexLexer):\n  t = [{RULE}]", "m", False),
        (f"{PYGMENTS}rules = [{RULE}]", "m", True),
        ("A_RE = '§'", "", True),
    ],
    ids=lambda value: str(value)[-80:],
)
def test_the_flags_of_a_lexer_and_whether_they_were_assumed(code, flags, is_assumed):
    (change,) = changes_of(edit(code, "0", "[0]"))
    assert change.as_dict()["right_flags"] == flags
    assert verdict(change) == "equivalent" + " assumed-flags" * is_assumed
