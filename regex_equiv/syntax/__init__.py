"""The tree that every dialect translates to, and passes over it."""
