"""The Questions tab: its page, and a module for each question."""
