"""Operating risk and strategy: two analyses of one model of operating states."""
