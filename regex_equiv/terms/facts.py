"""The facts that are settled when a term is made, as the bits of one integer."""

NULLABLE = 1
"""Matches the empty string, wherever it stands."""
MAY_BE_EMPTY = 2
"""Can consume nothing, perhaps under a condition."""
UNIVERSAL = 4
"""Matches every string."""
COUNTED = 8
"""Begins with a Loop other than a star."""
NOT_CLASSICAL = 16
"""Has a form whose derivative depends on more than the next character, or a Boolean one."""
ORDERED = 32
"""Has order or tags that its language does not need."""
TAGGED = 64
READS_CONTEXT = 128
"""Has a lookbehind."""
READS_CAPTURES = 256
"""Has a backreference or a conditional."""
USES_CAPTURES = 512
"""Reads or writes captured text."""
HAS_FRESH = 1024
"""Has a Fresh, which the next character consumed will settle."""
HAS_LARGE_COUNT = 2048
"""Has a Loop with a count of at least WIDE_COUNT."""
RANGED = 4096
"""Has a Loop, other than a star, whose least and most counts differ."""

_OF_CAPTURES = READS_CAPTURES | USES_CAPTURES
_OF_COUNTS = HAS_LARGE_COUNT | RANGED
INHERITED = NOT_CLASSICAL | ORDERED | TAGGED | READS_CONTEXT | _OF_CAPTURES | HAS_FRESH | _OF_COUNTS
"""The facts that a term has if any part has them."""
EMPTINESS = NULLABLE | MAY_BE_EMPTY
