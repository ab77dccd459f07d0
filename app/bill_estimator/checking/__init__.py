"""Real bills beside the estimates for them: what differs, what would explain it, and the charges implied."""
