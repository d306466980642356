"""Steps and figures through the templates, and on to files."""
