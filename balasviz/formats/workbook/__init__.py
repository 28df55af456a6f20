"""Read a problem from an .xlsx workbook: from the model that Solver saved, or else from the formulas."""
