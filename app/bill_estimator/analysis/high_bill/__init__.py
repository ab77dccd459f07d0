"""“Why is my bill so high?”, from whatever the customer has brought."""
