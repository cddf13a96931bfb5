"""Carries the settings and the verdict's state across a restart. Start at `handover.py`."""
