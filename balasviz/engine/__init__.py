"""Private: what a method is, and how any method is set up and run. It knows none of them."""
