"""From a sheet to an OCCT solid, and between OCCT curves and our own."""
