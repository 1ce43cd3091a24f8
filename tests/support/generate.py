"""Random patterns, and near misses of them, from any source of randomness."""

from dataclasses import dataclass, replace

GREEDY = ("*", "+", "?", "{2}", "{0,2}", "{1,2}", "{2,}", "{2,3}", "{0}")
LAZY = tuple(quantifier + "?" for quantifier in GREEDY)
POSSESSIVE = ("*+", "++", "?+", "{2}+", "{1,2}+")


@dataclass(frozen=True)
class Syntax:
    atoms: tuple = ("a", "a", "a", "b", "b", ".", "[ab]", "[^a]", r"\w", r"\s", r"\n", "(?:)")
    anchors: tuple = ("^", "$", r"\b", r"\B", r"\A", r"\Z", "(?m:^)", "(?m:$)")
    quantifiers: tuple = GREEDY + GREEDY[:3] + LAZY
    openers: tuple = ("(", "(", "(?:", "(?:", "(?=", "(?!", "(?<=", "(?<!")
    references: tuple = ()
    fixed_lookbehind: bool = True


CLASSICAL = Syntax(anchors=(), openers=("(", "(?:"))
LOOKAROUND = Syntax()
ATOMIC = Syntax(
    quantifiers=LOOKAROUND.quantifiers + POSSESSIVE * 2, openers=(*LOOKAROUND.openers, "(?>", "(?>")
)
REFERENCES = replace(
    LOOKAROUND,
    openers=("(", "(", "(", "(", "(?:", "(?=", "(?!", "(?>", "(?<="),
    references=(r"\1", r"\1", r"\2", "(?(1)a|b)", "(?(1)b)", "(?(2)|a)"),
)
GROUPS_IN_LOOKAHEADS = Syntax(
    atoms=("a", "b", ".", "(a)", "(.)", "(?=(a*))", "(?=.(.))", "(?=.*(b))", "(?<=(.))"),
    anchors=(),
    openers=("(", "(?="),
)
JAVASCRIPT = Syntax(anchors=("^", "$", r"\b", r"\B"), fixed_lookbehind=False)
JAVASCRIPT_REFERENCES = replace(JAVASCRIPT, references=(r"\1", r"\1", r"\2"))
PCRE2 = replace(
    ATOMIC,
    atoms=(*ATOMIC.atoms, r"\R", r"\N"),
    anchors=(*ATOMIC.anchors, r"\z", r"\K"),
    openers=(*ATOMIC.openers, "(?|"),
    fixed_lookbehind=False,
)
PCRE2_REFERENCES = replace(REFERENCES, references=(*REFERENCES.references, "(?(?=(a))a|b)"))
RE2 = Syntax(anchors=("^", "$", r"\b", r"\B", r"\z", "(?m:^)", "(?m:$)"), openers=("(", "(?:"))


def tree(rng, syntax, size, fixed=False, loops=0):
    """A nested tuple. If `fixed`, it mostly has one width, as a lookbehind needs."""
    if size <= 1:
        kind = rng.randrange(10)
        if kind == 9 and syntax.anchors:
            return ("anchor", rng.choice(syntax.anchors))
        if kind >= 6 and syntax.references:
            return ("atom", rng.choice(syntax.references))
        return ("atom", rng.choice(syntax.atoms))
    kind = rng.choice(("then", "then", "then", "or", "or", "repeat", "repeat", "group", "group"))
    # Deeper loops can keep a backtracking engine busy for hours.
    if kind == "repeat" and loops < 2:
        quantifier = "{2}" if fixed else rng.choice(syntax.quantifiers)
        return (kind, quantifier, tree(rng, syntax, size - 1, fixed, loops + 1))
    if kind in ("group", "repeat"):
        opener = rng.choice(syntax.openers)
        if opener.startswith("(?<"):
            fixed = syntax.fixed_lookbehind
        fixed = fixed and opener not in ("(?=", "(?!")
        return ("group", opener, tree(rng, syntax, size - 1, fixed, loops))
    split = rng.randint(1, size - 1)
    return (kind, "", *(tree(rng, syntax, part, fixed, loops) for part in (split, size - split)))


def spell(node, binding=0):
    kind, text, *children = node
    if kind == "group":
        text, strength = f"{text}{spell(children[0])})", 3 if text in ("(", "(?:", "(?>") else 2
    elif kind == "repeat":
        text, strength = spell(children[0], 3) + text, 2
    elif kind == "then":
        text, strength = spell(children[0], 1) + spell(children[1], 1), 1
    elif kind == "or":
        text, strength = f"{spell(children[0])}|{spell(children[1])}", 0
    else:
        strength = 3 if kind == "atom" else 2
    return text if strength >= binding else f"(?:{text})"


def near_miss(rng, syntax, node):
    """`node` with one part rewritten by a law that nearly holds, or slightly edited."""
    kind, text, *children = node
    if children and rng.randrange(4):
        index = rng.randrange(len(children))
        children[index] = near_miss(rng, syntax, children[index])
        return (kind, text, *children)
    options = [("or", "", node, node), ("group", "(?:", node), tree(rng, syntax, 1)]
    options.append(("or", "", node, ("then", "", node, tree(rng, syntax, 1))))
    if kind == "repeat":
        body = children[0]
        options += [
            (kind, rng.choice(syntax.quantifiers), body),
            (kind, text[:-1] if text in LAZY else text.rstrip("+") + "?" * (text in GREEDY), body),
            ("or", "", ("then", "", body, node), ("atom", "(?:)")),
            ("then", "", body, (kind, "*", body)),
            ("then", "", (kind, "*", body), body),
            (kind, text, node),
        ]
    elif kind == "or":
        options += [(kind, "", children[1], children[0])] * 4
    elif kind == "then" and children[1][0] == "or":
        head, (_, _, first, second) = children
        options += [("or", "", (kind, "", head, first), (kind, "", head, second))] * 4
    elif kind == "group":
        options += [(kind, rng.choice(syntax.openers), children[0])] * 2
    return rng.choice(options)


def with_other_spellings(rng, node, spellings):
    """`node` with some parts written in another way that gives the same tree, or nearly so."""
    kind, text, *children = node
    children = [with_other_spellings(rng, child, spellings) for child in children]
    suffix = text[1:] if kind == "repeat" and text[0] != "{" else ""
    if rng.random() < 0.5:
        base = text.removesuffix(suffix)
        text = rng.choice(spellings.get(base, [base])) + suffix
    node = (kind, text, *children)
    return ("group", "(?:", node) if rng.random() < 0.1 else node


def near_miss_pair(rng, syntax, max_size=9):
    left = tree(rng, syntax, rng.randint(2, max_size))
    if syntax.references:
        left = ("then", "", ("repeat", "?", ("group", "(", tree(rng, CLASSICAL, 2))), left)
    return spell(left), spell(near_miss(rng, syntax, left))
