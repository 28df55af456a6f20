"""Private: what the tree searches share: the branch, the two moves and the tests."""
