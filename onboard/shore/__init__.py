"""The shore receiver and the fleet page."""
