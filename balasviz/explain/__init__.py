"""Private: steps into sentences, tables, JSON and graphs."""
