"""The fleet's pages. Start at `site.py`; every request first passes `gate.py`."""
