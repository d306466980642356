"""Mathematics to and from text: the grammar and the printer."""
