"""Let students search by hand, check and mark their searches, and make worksheets."""
