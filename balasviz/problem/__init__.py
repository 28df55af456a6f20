"""Private: the user's problem, its standard form, and the translation between the two."""
