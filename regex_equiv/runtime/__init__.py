"""What every layer needs at run time: limits, deep recursion, files and the disk cache."""
