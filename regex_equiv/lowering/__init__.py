"""From trees to terms."""
