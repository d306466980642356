"""The steps of a buckling sheet that follow from the characteristic equation."""
