"""The syntax tree that every dialect is translated to, and the passes over that tree."""
