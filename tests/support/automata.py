"""Random automata, and a naive simulation of them."""

from hypothesis import strategies as st

import regex_equiv as rx

from .oracle import strings

WORDS = strings("ab", 6)


@st.composite
def dfa_specs(draw, max_states=5):
    states = st.integers(0, draw(st.integers(0, max_states - 1)))
    moves = draw(
        st.dictionaries(states, st.dictionaries(st.sampled_from("ab"), states), min_size=1)
    )
    return moves, min(moves), draw(st.sets(st.sampled_from(sorted(moves))))


@st.composite
def nfa_specs(draw):
    states = st.integers(0, 3)
    row = st.dictionaries(st.sampled_from(["a", "a", "b", "b", ""]), st.sets(states, max_size=2))
    moves = {state: draw(row) for state in range(4)}
    return moves, draw(st.sets(states, min_size=1, max_size=2)), draw(st.sets(states))


SPECS = dfa_specs() | nfa_specs()


def build(spec):
    return (rx.NFA if isinstance(spec[1], set) else rx.DFA)(*spec, alphabet="ab")


def naive_accepts(spec, word):
    """Search the paths, without any construction."""
    moves, starts, finals = spec
    seen = set()
    pending = [(state, 0) for state in (starts if isinstance(starts, set) else [starts])]
    while pending:
        state, read = place = pending.pop()
        if place not in seen:
            seen.add(place)
            for symbol, targets in moves.get(state, {}).items():
                if word.startswith(symbol, read):
                    targets = targets if isinstance(targets, set) else [targets]
                    pending += [(target, read + len(symbol)) for target in targets]
    return any((state, len(word)) in seen for state in finals)


def naive_language(spec):
    return [word for word in WORDS if naive_accepts(spec, word)]


def language(machine):
    return [word for word in WORDS if machine.accepts(word)]
