"""For each page, an edit of its first example that moves its main chart."""

# Page -> the cell to edit (table, row, column) and about its value.
CELLS = {
    "maintenance": ("components", 4, "mean", 51.9),
    "flat-rate": ("elements", 1, "repair_cost", 9000.0),
    "risk": ("states", 5, "mean_hours", 0.21),
    "strategies": ("states", 5, "mean_hours", 0.21),
    "protection": ("components", 4, "frequency", 0.037),
    "forecast": ("rates", 1, "rate", 0.0058),
}
# Records have no grid: the setting to edit, and its value with a place for a number from 1 to 9.
SETTINGS = {"fleet-data": ("since", "2022-0{}-01")}
