"""What the menus do: files, printouts and changes to the office's folder."""
