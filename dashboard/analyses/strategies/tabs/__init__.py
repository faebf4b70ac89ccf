"""The tabs of the strategy page."""
