"""The banner that shows the lessons."""
