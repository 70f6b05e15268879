"""The mathematics of Stoker."""
