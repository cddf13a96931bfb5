"""Comparing hulls and refits."""
