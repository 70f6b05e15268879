"""Reads forward quotes as exchanges and brokers give them, and puts a scenario on them.

bytes → sheets → blocks of rows → an entry for each price → one series on one trading day → `QuoteList`
"""
