"""How rows are drawn, on the screen and on paper."""
