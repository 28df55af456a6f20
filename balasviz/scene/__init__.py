"""Turns the steps of a run into panels of styled text, which the terminal and the web pages both draw."""
