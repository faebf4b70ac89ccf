"""The mathematics of FleetRisk. Each subpackage lists its public names in ``__all__``."""

from core.errors import InputError
from core.zones import Category

__all__ = ["Category", "InputError"]
