"""What a trader sends a client: the report, one HTML file that opens offline, and its tables as an Excel workbook."""
