"""Find the regexes in source code, and work out how the code uses them.

Each package in `languages` *lowers* its syntax tree to the common `form`, and describes its regex
and string functions in a `library`. All other modules are one analysis for every language.
docs/design.md has a worked example.
"""
