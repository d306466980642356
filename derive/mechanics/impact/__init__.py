"""A weight that falls on a member."""
