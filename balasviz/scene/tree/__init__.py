"""The panel that draws a branch tree."""
