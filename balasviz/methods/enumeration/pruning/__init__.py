"""The tests that close a branch or fix variables, one to a file."""
