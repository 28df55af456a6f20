"""Let a student carry out a search by hand. Start reading at `desk.Desk`."""
