"""The office's rates folder. `writing` builds on `reading`, and both on `contents`."""
