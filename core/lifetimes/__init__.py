"""Lifetime distributions, their renewal function, and fitting them to records."""

from core.lifetimes.distributions import Family, Lifetime, Uncertainty

__all__ = ["Family", "Lifetime", "Uncertainty"]
