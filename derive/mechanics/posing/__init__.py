"""The ways from a member to its characteristic equation."""
