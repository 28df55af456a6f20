"""Private: a student's own search, checked as a proof. It knows no method and no screen."""
