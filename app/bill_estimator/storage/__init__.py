"""What is kept on disk: estimates, settings, unsaved typing and the office's rates folder."""
