"""Private: steps into text, tables, pictures and slides."""
