"""A search in which the student is the algorithm. `desk.Desk` is the way in."""
