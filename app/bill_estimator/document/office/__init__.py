"""What each printout for the office says."""
