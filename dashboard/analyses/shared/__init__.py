"""Columns, settings and charts that several analyses have in common."""
