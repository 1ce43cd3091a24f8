"""Matching one pattern against one string, and generating strings to try."""
