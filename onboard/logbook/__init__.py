"""The ship's log: storage, uplink and report."""
