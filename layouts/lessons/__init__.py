"""Guided lessons: their files, their numbers and the banner that shows them."""
