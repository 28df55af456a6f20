"""Read problems that are laid out in cells, where labels and positions, and not formulas, say what each cell is."""
