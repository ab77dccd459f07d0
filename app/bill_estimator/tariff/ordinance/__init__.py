"""An ordinance as the office enters it: its draft, its additions, and how it differs from another."""
