"""Analysis of ordered lists of patterns in which the first pattern that matches wins."""

from .analysis import Rule, check_rules

__all__ = ["Rule", "check_rules"]
