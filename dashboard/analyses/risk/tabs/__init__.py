"""The tabs of the risk page."""
