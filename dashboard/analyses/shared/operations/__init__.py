"""The model of operating states, of which the risk and strategy analyses ask their questions."""
