"""From two patterns and what is asked about them, to a string that shows the answer."""
