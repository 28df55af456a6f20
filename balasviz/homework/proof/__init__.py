"""Check a student's own search as a proof. This private package depends on no order of search and no screen."""
