"""Handouts and slides, in Markdown, LaTeX and PDF."""
