"""Web pages. Each is one file of recorded steps, answers and hints, with a script that only draws and compares."""
