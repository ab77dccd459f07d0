"""The right half of the window: Bill, Compare and Year."""
