"""The terminal's screens. This package is private, and is the only one that imports Textual."""
