"""The map, which shows what has become of every combination."""
