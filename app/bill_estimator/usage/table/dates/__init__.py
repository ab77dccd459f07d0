"""When each row of a table begins and ends."""
