"""Capacity rules, each a short declaration."""
