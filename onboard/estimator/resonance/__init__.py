"""Fits the roll resonance to the spectra of one span of motion. Start at `fit.py`."""
