"""Takes the cells out of a workbook, in a process of its own.

The workbook library ends the whole process when a damaged or sparse file asks for too much memory, so it
never runs inside the server. This package imports neither numpy nor pandas, so that it starts at once.
"""
