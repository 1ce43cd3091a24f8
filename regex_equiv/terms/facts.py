"""The facts about a term that are computed when it is built, as the bits of one integer."""

NULLABLE = 1
"""The term matches the empty string unconditionally, at any position of any input."""
MAY_BE_EMPTY = 2
"""The term may match without consuming a character, perhaps only if a condition holds."""
UNIVERSAL = 4
"""The term is known to match every string. A term without this bit may do so too."""
COUNTED = 8
"""The term's first factor is a Loop other than a star."""
NOT_CLASSICAL = 16
"""The term contains And, Not, or a form whose derivative needs more than the next character."""
ORDERED = 32
"""The term contains backtracking order or tags, which `Rewrites.unordered` may remove."""
TAGGED = 64
"""The term contains a Tag."""
READS_CONTEXT = 128
"""The term contains a lookbehind, so its derivative depends on the input already read."""
READS_CAPTURES = 256
"""The term contains a backreference or a conditional."""
USES_CAPTURES = 512
"""The term reads or writes captured text."""
HAS_FRESH = 1024
"""The term contains a Fresh, which must be resolved when the next character is consumed."""
HAS_LARGE_COUNT = 2048
"""The term contains a Loop with a bound of at least LARGE_COUNT."""
RANGED = 4096
"""The term contains a Loop, other than a star, whose lower and upper bounds differ."""

_OF_CAPTURES = READS_CAPTURES | USES_CAPTURES
_OF_COUNTS = HAS_LARGE_COUNT | RANGED
INHERITED = NOT_CLASSICAL | ORDERED | TAGGED | READS_CONTEXT | _OF_CAPTURES | HAS_FRESH | _OF_COUNTS
"""The facts that a term has if any of its subterms has them."""
EMPTINESS = NULLABLE | MAY_BE_EMPTY
"""Both facts about the empty string. A term that is NULLABLE always has MAY_BE_EMPTY too."""
