"""The short list on the empty bill that leads a new office to being ready."""
