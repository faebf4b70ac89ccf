"""How each component of a fleet fails, from a log with the habits of a real depot.

``observe`` a ``WorkLog`` once, then ``assess`` each component: its ``FailureModel`` is what a plan needs.
"""

from core.failure_models.assessment import Assessment, assess
from core.failure_models.choice_of_method import Method
from core.failure_models.choices import Choices
from core.failure_models.comparison import Comparison, compare_with_records
from core.failure_models.decisions import Decision, Reason
from core.failure_models.fleet import ObservedFleet, observe
from core.failure_models.judgement import Caveat
from core.failure_models.last_year import Backtest, backtest
from core.failure_models.model import FailureModel
from core.failure_models.single_part import FirstWaits
from core.failure_models.work_log import Vehicle, Work, WorkLog

__all__ = [
    "Assessment",
    "Backtest",
    "Caveat",
    "Choices",
    "Comparison",
    "Decision",
    "FailureModel",
    "FirstWaits",
    "Method",
    "ObservedFleet",
    "Reason",
    "Vehicle",
    "Work",
    "WorkLog",
    "assess",
    "backtest",
    "compare_with_records",
    "observe",
]
