"""Mathematics that knows no columns."""
