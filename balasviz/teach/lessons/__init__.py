"""Read lesson files, play them against the solver, check them, and guide a student through them."""
