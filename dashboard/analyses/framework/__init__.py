"""How an analysis is described, listed and run."""
