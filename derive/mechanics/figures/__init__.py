"""Figures drawn from the model."""
