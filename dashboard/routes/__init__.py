"""Plain HTTP routes for what Dash callbacks do badly: ordered edits, uploads and downloads."""
