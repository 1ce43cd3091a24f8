"""Expressions pasted from lecture notes, PDFs and LaTeX."""

import pytest

import regex_equiv as rx


@pytest.mark.parametrize(
    ("pasted", "plain", "alphabet"),
    [
        ("1◦0•1", "101", None),
        ("x∣y⋃z＋w", "x+y+z+w", None),
        ("(𝑥𝑦)⁎𝐳∗", "(xy)*z*", None),
        ("x(ɛ+𝜀+𝜆)", "x", None),
        ("x\u200by\u00ad", "xy", None),
        (r"\left(x \cup y\right)^{\ast} \cdot \mathtt{z}^{+}", "(x+y)*zz*", None),
        ("x.y.z", "xyz", None),
        ("{x,yz}*{z}", "(x+yz)*z", None),
        (r"$x\,y^*$", "xy*", "xy"),
        ("(x+!)(y+e)(x+∈)", "(x+ε)(y+ε)(x+ε)", "xy"),
        ("xφ U y", "y", "xy"),
        (r"Σ\Sigma^*", "(x+y)(x+y)*", "xy"),
        ("1{0,1}", "10+11", "01"),
        ("{2,3}+{4}·{5}({6})", "2+3+456", None),
        ("{x,{y},z},x", "(x+y+z),x", None),
    ],
    ids=ascii,
)
def test_pasted_symbols_mean_the_same_as_plain_notation(pasted, plain, alphabet):
    result = rx.compare(pasted, plain, dialect="textbook", alphabet=alphabet)
    assert (result.equivalent, result.notes) == (True, ())


@pytest.mark.parametrize("symbol", "!φeU")
@pytest.mark.parametrize("is_listed", [False, True])
def test_a_symbol_that_could_be_a_letter_stays_a_letter(symbol, is_listed):
    alphabet = f"x{symbol}" if is_listed else None
    result = rx.compare(f"x{symbol}x", "∅", dialect="textbook", alphabet=alphabet)
    assert result.counterexample == f"x{symbol}x"
    assert [note.kind for note in result.notes] == ([] if is_listed else ["notation"])


@pytest.mark.parametrize(
    ("pattern", "message", "position"),
    [("xΣ", "alphabet", 1), ("x{2,3}", "count", 1), (r"x \cup \cup y", "right side", 7)],
)
def test_errors_point_into_the_pasted_text(pattern, message, position):
    with pytest.raises(rx.PatternError, match=message) as raised:
        rx.parse(pattern, dialect="textbook")
    assert raised.value.position == position
