"""`python -m benchmarks` measures every speed target in one run. docs/performance.md gives the method."""
