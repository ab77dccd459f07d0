"""What each printout for a customer says."""
