"""Private: cutting stock, an application of the 0-1 search."""
