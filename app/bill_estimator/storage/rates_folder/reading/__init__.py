"""Reading a folder that may hang, be half saved or have lost something."""
