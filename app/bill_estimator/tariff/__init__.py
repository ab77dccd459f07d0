"""What a rate book is, how it is loaded and checked, and which sheet is in force on a date."""
