"""The parts of the Next ordinance tab."""
