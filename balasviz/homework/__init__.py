"""Searching by hand, checking and marking a student's search, and worksheets."""
