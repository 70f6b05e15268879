"""Price files and forward curves, read into hourly series."""
