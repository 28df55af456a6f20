"""The Problem panel, which shows the coefficients, the state of each variable and the slacks."""
