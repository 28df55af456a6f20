"""Problems laid out in cells, with no formula to say what each cell is."""
