"""A fleet's files as records. Every analysis may read this package, and it reads no analysis."""
