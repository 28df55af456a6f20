"""The readers and writers of problem files. `load` decodes the bytes, detects the format and calls its reader."""
