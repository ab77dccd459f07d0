"""`python -m tests.benchmarks` measures every speed target. docs/performance.md gives the method."""
