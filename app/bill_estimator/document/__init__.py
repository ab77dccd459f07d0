"""Bills, comparisons and years as rows, and rows as text, JSON, paper or PDF."""
