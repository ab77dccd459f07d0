"""A file's bytes as rows of cells, whatever they were packed in."""
