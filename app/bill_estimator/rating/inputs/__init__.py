"""What was typed for a service: reading it, checking it and questioning it."""
