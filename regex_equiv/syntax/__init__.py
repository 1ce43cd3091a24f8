"""What every dialect shares: the parser, the tree it produces, and a matcher for that tree."""
