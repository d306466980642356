"""A case made ready to derive: its member as nodes and spans, in symbols and without dimensions."""
