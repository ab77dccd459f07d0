"""What keeps the rates folder whole: saves that are all or nothing, losses, repairs and backups."""
