"""What bifurcation leaves out: the eccentric load, and the path beyond the critical load."""
