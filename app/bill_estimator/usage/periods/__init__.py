"""Last step: series of readings as meters, each with its months or bills."""
