"""Mutation testing: plant small bugs one at a time, and count those that the tests catch."""
