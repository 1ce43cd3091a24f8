"""Running a rewritten tree and Python's `re` on the same short strings."""

from regex_equiv.dialects import DIALECTS
from regex_equiv.matching.matcher import Matcher
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.tree_facts import have_same_structure

from ..support.oracle import PYTHON, strings, visible

TEXTS = strings("ab", 4) + [text for text in strings("abc", 3) if "c" in text]


def parsed(source, dialect="python", flags=""):
    return DIALECTS[dialect].read(source, flags, Budget())


def is_tree_of(tree, source, dialect="python"):
    return have_same_structure(tree, parsed(source, dialect).tree, Budget())


def tree_results(pattern, mode, same, texts=TEXTS):
    return {text: visible(Matcher(pattern, text, Budget()).matches(mode), same) for text in texts}


def re_results(source, mode, same, texts=TEXTS):
    found = PYTHON.run(source, "", mode, texts)
    return {text: visible(matches, same) for text, matches in zip(texts, found, strict=True)}
