import pytest

import regex_equiv as rx


@pytest.mark.parametrize(
    ("pattern", "dialect", "label"),
    [
        ("(?:ab|c)*d{2,}e{3}f{1,4}g+", "python", "(ab|c)*d{2,}e{3}f{1,4}g+"),
        ("(?:ab)?", "python", "(ab)?"),
        ("(?!)", "python", "∅"),
        (r"a(?=bc)(?!d)(?=e\Z)\Z", "python", r"a(?=bc)(?!d)(?=e\Z)\Z"),
        ("a(?<=a)(?<!bc)", "python", "a(?<=a)(?<!bc) ⟨context 0⟩"),
        ("(?>ab|a*?)c", "python", "(?>ab|a*?)c"),
        (r"(a)\1(?(1)b|c)", "python", "⟨open 1⟩a⟨close 1⟩⟨again 1⟩(⟨if 1⟩b|⟨unless 1⟩c)"),
        ("~(ab)&(a|bc)*", "brics", "(a|bc)*&~(ab)"),
        ("(a+bc+ε)a^+b^3", "textbook", "(a+bc+ε)a^+b^{3}"),
        (r"(a+b)\*", "textbook", r"(a+b)\*"),
        ("a" * 120, "python", "a" * 100 + "..."),
    ],
    ids=ascii,
)
def test_the_label_of_a_start_state(pattern, dialect, label):
    assert rx.to_nfa(pattern, dialect=dialect).labels[0] == label


def test_labels_show_captured_text_and_an_operands_states():
    assert rx.to_nfa(r"(ab)\1").labels[1] == "⟨captured 'a'⟩b⟨close 1⟩⟨again 1⟩"
    assert rx.to_nfa(rx.DFA({"p": {"a": "q"}}, "p", "q")).labels == {0: "⟨p⟩", 1: "⟨q⟩"}


@pytest.mark.parametrize(
    ("pattern", "python", "textbook"),
    [
        ("", "", "ε"),
        ("(?!)", "(?!)", "∅"),
        ("(?:ab)*", "(?:ab)*", "(ab)*"),
        ("[ab]{2}", "[ab][ab]", "(a+b)(a+b)"),
        ("[ab]{2,}", "[ab]{2,}", "((a+b)^{2}(a+b)*)"),
        ("[ab]{1,3}", "[ab]{1,3}", "((a+b)(ε+(a+b))^{2})"),
    ],
)
def test_patterns_in_both_notations(pattern, python, textbook):
    machine = rx.to_dfa(pattern, alphabet="ab")
    assert (machine.to_regex(), machine.to_regex("textbook")) == (python, textbook)


@pytest.mark.parametrize("pattern", [".", r"\n"])
def test_textbook_notation_refuses_large_or_unprintable_sets(pattern):
    with pytest.raises(rx.Unsupported, match="give an alphabet"):
        rx.to_dfa(pattern).to_regex("textbook")
