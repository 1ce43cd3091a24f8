"""One pattern on one string."""
