"""The private package for lessons, questions, practice and progress."""
