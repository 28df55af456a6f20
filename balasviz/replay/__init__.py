"""Private: the timeline, and the index of a branch tree."""
