"""A ship and a voyage in; the motions, and the sentences that the instruments would send, out.

It serves the demo, tests and benchmarks. Start at `ship.py`.
"""
