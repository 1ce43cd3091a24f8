"""The laws of Kleene algebra hold, and their well-known near misses do not."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import regex_equiv as rx

EXPRESSIONS = st.recursive(
    st.sampled_from(["a", "b", "c", "ε", "∅"]),
    lambda inner: (
        st.builds("({}+{})".format, inner, inner)
        | st.builds("({}{})".format, inner, inner)
        | st.builds("({}*)".format, inner)
    ),
    max_leaves=5,
)
LAWS = [
    "x+(y+z) = (x+y)+z",
    "x+y = y+x",
    "x+x = x",
    "x+∅ = x",
    "x(yz) = (xy)z",
    "εx+xε = x",
    "∅x+x∅ = ∅",
    "x(y+z) = xy+xz",
    "(x+y)z = xz+yz",
    "ε+xx* = x*",
    "ε+x*x = x*",
    "x** = x*x*",
    "(x+y)* = x*(yx*)*",
    "(xy)*x = x(yx)*",
    "x* = (ε+x)(xx)*",
]


@pytest.mark.parametrize("law", LAWS, ids=ascii)
@settings(max_examples=30)
@given(
    EXPRESSIONS, EXPRESSIONS, EXPRESSIONS, st.sampled_from(["auto", "antimirov-mosses", "equiv-uf"])
)
def test_law(law, x, y, z, algorithm):
    left, right = law.translate({ord("x"): x, ord("y"): y, ord("z"): z}).split("=")
    rx.assert_equivalent(left, right, dialect="textbook", algorithm=algorithm)


@pytest.mark.parametrize(
    ("claim", "counterexample"),
    [("xy = yx", "xy"), ("(x+y)* = x*+y*", "xy"), ("(xy)* = x*y*", "x")],
)
def test_false_law(claim, counterexample):
    assert rx.compare(*claim.split("="), dialect="textbook").counterexample == counterexample
