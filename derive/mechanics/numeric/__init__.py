"""Critical loads and modes of any member as numbers, by a method that shares nothing with the derivations."""
