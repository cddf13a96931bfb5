"""The watch's alarms in; the bridge panel, Signal K and the horn out. Start at `dispatch.py`."""
