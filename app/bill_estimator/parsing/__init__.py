"""Text, numbers and dates as people really type and save them."""
