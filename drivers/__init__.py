"""Bytes in, readings out. Knows nothing of ships."""
