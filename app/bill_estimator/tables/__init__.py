"""Tables as offices have them, in files and on the clipboard. Usage files and exports are read with these."""
