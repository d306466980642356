"""A hand working against the true state of its case."""
