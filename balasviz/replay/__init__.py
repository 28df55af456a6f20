"""Private: what is kept of a run: its timeline, its tree, and the fate of its combinations."""
