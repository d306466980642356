"""A derivation as data. Nothing here knows an output format."""
