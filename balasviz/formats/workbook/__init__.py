"""Workbooks, read as models: by what Solver saved, or else by what the formulas say."""
