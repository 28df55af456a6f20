"""Turn the steps of any method into sentences, tables, JSON and graphs. This package is private."""
