"""Files to hand out: which export a file's name asks for, PDF, and the web pages."""
