"""The properties of cross-sections, and their drawings."""
