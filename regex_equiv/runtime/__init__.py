"""Support that every layer uses: limits, deep recursion, files and the disk cache."""
