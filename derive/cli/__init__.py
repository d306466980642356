"""The command line, one file to a command. Only a command that derives something imports sympy."""
