"""The algorithms that run as they were published. Users can choose each by name."""
