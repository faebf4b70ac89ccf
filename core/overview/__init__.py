"""What any log of repairs can tell: its months, their trend, the outlook and the worst vehicles."""

from core.overview.months import Monthly, busy_span, monthly_totals, vehicles_in_service
from core.overview.outlook import Outlook, PastOutlook, back_test, outlook, top_share
from core.overview.peers import PeerComparison, compare_with_peers
from core.overview.trend import Direction, Trend, trend

__all__ = [
    "Direction",
    "Monthly",
    "Outlook",
    "PastOutlook",
    "PeerComparison",
    "Trend",
    "back_test",
    "busy_span",
    "compare_with_peers",
    "monthly_totals",
    "outlook",
    "top_share",
    "trend",
    "vehicles_in_service",
]
