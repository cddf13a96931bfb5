"""Follows the natural period from fit to fit, and detects sudden changes. Start at `tracker.py`."""
