"""The latest signals, whether the roll sensor can be believed, and how the vessel lies. Start at `signals.py`."""
