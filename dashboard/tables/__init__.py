"""Bytes or grid cells to a typed table: the only reader."""
