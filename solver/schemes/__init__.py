"""The numerical schemes, behind one `solve`."""
