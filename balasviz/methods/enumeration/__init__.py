"""The family of searches that keep one partial solution, Γ, and either go down or backtrack."""
