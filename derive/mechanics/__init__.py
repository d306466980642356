"""From a Case to a Derivation."""
