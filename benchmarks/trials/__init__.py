"""Seeded sea trials with the truth known: the ships and seas, two models of their motion, and the scoring."""
