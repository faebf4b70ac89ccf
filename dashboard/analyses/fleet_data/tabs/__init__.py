"""One module for each tab of Fleet data."""
