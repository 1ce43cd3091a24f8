"""The algorithms that run as they were published. Each can be chosen by name."""
