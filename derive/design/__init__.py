"""Worked examples: units, sections, two planes, design rules and unknowns, on top of the mechanics."""
