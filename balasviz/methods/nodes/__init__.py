"""The family of searches that keep a list of nodes, and examine one node at a time."""
