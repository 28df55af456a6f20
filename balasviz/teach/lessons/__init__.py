"""Guided lessons: their files, playing them against the solver, checking them, and reading them."""
