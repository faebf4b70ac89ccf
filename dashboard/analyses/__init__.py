"""One folder per analysis: its tables and settings, and its result as a Report."""
