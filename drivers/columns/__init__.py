"""Which column of a CSV, or key of a JSON object, holds what, and in which unit."""
