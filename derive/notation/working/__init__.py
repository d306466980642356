"""Reads the mathematics in a hand working, in plain text, Unicode, Markdown or LaTeX."""
