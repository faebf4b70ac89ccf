"""Operating states: the risk of a way of working, and the choice among ways of working."""

from core.operations.process import Process, StateOption, Transition, build_process

__all__ = ["Process", "StateOption", "Transition", "build_process"]
