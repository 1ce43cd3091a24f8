"""Each term has the facts that terms/facts.py defines, and no others."""

import pytest

from regex_equiv.runtime.budget import Budget
from regex_equiv.terms import facts
from regex_equiv.terms.engine_table import EngineTable
from regex_equiv.terms.forms import ANY_CHAR, ANYTHING, EPSILON, NOTHING

from .building import lowered

NAMES = [name for name, bits in vars(facts).items() if name.isupper() and bits.bit_count() == 1]


def facts_of(table, term):
    return {name for name in NAMES if table.facts[term] & getattr(facts, name)}


def implied_by(names):
    """The facts in `names`, with those that always come with them."""
    found = set(names.split())
    for fact, implied in [
        ("UNIVERSAL", "NULLABLE"),
        ("NULLABLE", "MAY_BE_EMPTY"),
        ("TAGGED", "ORDERED"),
        ("READS_CAPTURES", "USES_CAPTURES"),
    ]:
        found |= {implied} if fact in found else set()
    is_classical = found.isdisjoint({"ORDERED", "READS_CONTEXT", "USES_CAPTURES", "HAS_FRESH"})
    return found if is_classical else found | {"NOT_CLASSICAL"}


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("a", ""),
        ("(?!)", ""),
        ("", "NULLABLE"),
        (r"[\s\S]", ""),
        (r"[\s\S]*", "UNIVERSAL"),
        (r"a*[\s\S]*", "UNIVERSAL"),
        (r"[\s\S]*a*", "UNIVERSAL"),
        (r"[\s\S]*a", ""),
        ("a*", "NULLABLE"),
        ("a*b*", "NULLABLE"),
        ("ab*", ""),
        (r"[^\s\S]", ""),
        ("a*b{0,2}", "NULLABLE RANGED"),
        (r"[\s\S]*(?=a)", "NOT_CLASSICAL MAY_BE_EMPTY"),
        ("a+", "COUNTED RANGED"),
        ("a{11}", "COUNTED"),
        ("a{12}", "COUNTED HAS_LARGE_COUNT"),
        ("a{12,}", "COUNTED RANGED HAS_LARGE_COUNT"),
        ("a{0,12}", "NULLABLE COUNTED RANGED HAS_LARGE_COUNT"),
        ("a{2}b", "COUNTED"),
        ("b*a{2}", ""),
        ("ba{2,12}", "RANGED HAS_LARGE_COUNT"),
        ("(?:a{2}b)*", "NULLABLE"),
        ("(?:a+b)*", "NULLABLE RANGED"),
        ("a+|b*", "NULLABLE RANGED"),
        ("(?=a)", "NOT_CLASSICAL MAY_BE_EMPTY"),
        ("(?=a{2}b+c)", "NOT_CLASSICAL MAY_BE_EMPTY RANGED"),
        ("(?=(?>a|ab)c)", "NOT_CLASSICAL MAY_BE_EMPTY"),
        ("(?<=a)", "READS_CONTEXT MAY_BE_EMPTY"),
        ("(?:(?<=a)|b){2}", "READS_CONTEXT MAY_BE_EMPTY COUNTED"),
        ("(?>a|ab)", "ORDERED"),
        ("(?>a*)", "ORDERED MAY_BE_EMPTY"),
        (r"(a)\1", "READS_CAPTURES"),
    ],
)
def test_facts_when_strings_are_compared(pattern, names):
    builder, term = lowered(pattern)
    assert facts_of(builder.table, term) == implied_by(names)


@pytest.mark.parametrize(
    ("pattern", "dialect", "names"),
    [
        ("a|bc", "python", "ORDERED"),
        ("a{2}|b", "python", "ORDERED"),
        ("a|", "python", "ORDERED NULLABLE"),
        ("a|(?<=b)", "python", "ORDERED READS_CONTEXT MAY_BE_EMPTY"),
        ("a+", "python", "ORDERED"),
        ("a*", "python", "ORDERED NULLABLE"),
        ("(?:a{2}b)+", "python", "ORDERED"),
        ("(?:a|)+", "python", "ORDERED NULLABLE"),
        ("(a)+", "python", "TAGGED"),
        ("()", "python", "TAGGED NULLABLE"),
        ("(?=(a))", "python", "TAGGED MAY_BE_EMPTY"),
        ("(?=(a*))", "python", "TAGGED MAY_BE_EMPTY"),
        ("(?!(a))", "python", "NOT_CLASSICAL MAY_BE_EMPTY"),
        ("a{2,3}", "posix-ere", "ORDERED RANGED"),
        ("a*", "posix-ere", "ORDERED NULLABLE"),
        ("()", "posix-ere", "NULLABLE"),
        ("a*&b*", "brics", "NOT_CLASSICAL NULLABLE"),
        ("a*&bc", "brics", "NOT_CLASSICAL"),
        ("~a", "brics", "NOT_CLASSICAL NULLABLE"),
        ("~(a*)", "brics", "NOT_CLASSICAL"),
    ],
)
def test_facts_when_order_matters_and_of_boolean_terms(pattern, dialect, names):
    same = {"python": "groups", "posix-ere": "spans", "brics": "strings"}[dialect]
    builder, term = lowered(pattern, same=same, dialect=dialect)
    assert facts_of(builder.table, term) == implied_by(names)


@pytest.mark.parametrize(
    ("build", "names"),
    [
        (lambda t: t.fresh(NOTHING, EPSILON), "HAS_FRESH MAY_BE_EMPTY"),
        (lambda t: t.reference(0, (), False), "READS_CAPTURES MAY_BE_EMPTY"),
        (lambda t: t.if_set(0, True), "READS_CAPTURES MAY_BE_EMPTY"),
        (lambda t: t.captured(((0, ()),), ()), "USES_CAPTURES MAY_BE_EMPTY"),
        (lambda t: t.captured((), ()), "NULLABLE"),
        (lambda t: t.opaque(t.tag(2), None), "TAGGED USES_CAPTURES MAY_BE_EMPTY"),
        (lambda t: t.branch_on_consumed(ANYTHING, NOTHING, EPSILON), "ORDERED MAY_BE_EMPTY"),
        (lambda t: t.branch_on_consumed(t.tag(2), NOTHING, EPSILON), "TAGGED MAY_BE_EMPTY"),
        (lambda t: t.branch_on_consumed(ANYTHING, t.tag(2), EPSILON), "TAGGED MAY_BE_EMPTY"),
        (lambda t: t.branch_on_consumed(ANYTHING, EPSILON, t.tag(2)), "TAGGED MAY_BE_EMPTY"),
        (lambda t: t.branch_on_consumed(ANY_CHAR, t.tag(2), EPSILON), ""),
        (lambda t: t.branch_on_consumed(ANYTHING, EPSILON, EPSILON), "UNIVERSAL"),
    ],
)
def test_facts_of_terms_that_no_pattern_spells(build, names):
    table = EngineTable(2, Budget())
    assert facts_of(table, build(table)) == implied_by(names)
