"""The files of the rates folder, and what they hold."""
