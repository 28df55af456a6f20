"""Private: what a method is, and how any method is set up and run. This package imports no particular method."""
