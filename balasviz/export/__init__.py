"""Write a run as text, tables, pictures, slides and web pages. This package is private."""
