"""What bytes mean: one module a format."""
