"""The questions about a file, as the page shows them."""

from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.reading_step import ACCEPT_PROPOSALS, questions, setup
from dashboard.analyses.framework.inputs import Inputs
from dashboard.records import read_fleet

UNCLEAR = "Date,Job type\n" + "".join(
    f"{1 + row // 6:02}/{1 + row % 6:02}/2024,{'AAB'[row % 3]}\n" for row in range(12)
)


def test_one_click_accepts_every_proposed_answer_and_gives_a_result(case_of):
    case = case_of(UNCLEAR)
    *controls, button = setup(case)[0].items
    assert [control.setting for control in controls] == ["vehicle", "date_order", "meaning", "meaning"]
    assert (controls[2].label, button.key) == (
        "What is “A” (8 rows)? Proposed: Failure",
        ACCEPT_PROPOSALS.key,
    )
    answered = case_of(UNCLEAR, **ACCEPT_PROPOSALS.apply(case, Inputs()).settings)
    fleet = read_fleet(reading_of(answered))
    assert (str(fleet.last_day), (fleet.orders["cause"] == "failure").sum()) == ("2024-02-06", 8)
    assert setup(answered)[0].title == "Columns"


def test_questions_that_do_not_stop_the_reading_come_together_and_stay_once_answered(case_of):
    log = "Bus,Date,Reason,Description,Downtime\n1,2024-01-01,Wear,Door,2\n1,2024-01-05,Accident,Door,3"

    def answers(**settings):
        (fold,) = questions(read_fleet(reading_of(case_of(log, **settings))).ledger)
        return {control.setting: control.value for control in fold.blocks[0].items}

    assert answers() == {"downtime_unit": "hours", "include": ()}
    assert answers(include=["accident"], downtime_unit="days") == {
        "downtime_unit": "days",
        "include": ("accident",),
    }
