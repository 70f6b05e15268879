"""Safarov and Atkinson's figures, and what the paper says of each."""
