"""Reading a file that lists rules.

- formats.py chooses the format, and says so if another reading is plausible.
- documents.py loads JSON, YAML and TOML, and nesting.py finds the list in such a document.
- lines.py splits lines into names and patterns.
- other_text.py recognises comments and the source of a lexer generator.
- entries.py takes the pattern and the name from each item of a list, and flags.py its flags.
"""

from .formats import FORMATS, read_rules
from .reading import Layout

__all__ = ["FORMATS", "Layout", "read_rules"]
