"""One module for each tab. ``cycle`` draws the summary."""
