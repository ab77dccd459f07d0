"""What has been typed, and what follows from it: the draft, its two conversions, and the session."""
