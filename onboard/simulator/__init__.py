"""A ship in a seaway, for the demo, tests and benchmarks."""
