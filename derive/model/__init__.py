"""What a problem is: frozen data, with no solving."""
