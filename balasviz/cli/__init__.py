"""Private: the command line. To start quickly, it imports the slow modules only when a command needs them."""
