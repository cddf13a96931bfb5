"""The master's orders, from a screen or a paired phone, in; changes to the watch and records in its log out.

Start at `kinds.py`, then `handling.py`.
"""
