"""Ordered lists of patterns in which the first that matches wins."""

from .analysis import Rule, check_rules

__all__ = ["Rule", "check_rules"]
