"""The tests that close a branch, force variables or exclude them. Each test has its own file."""
