"""Who may have a schedule."""
