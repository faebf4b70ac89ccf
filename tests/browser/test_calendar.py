import io

import openpyxl
from icalendar import Calendar
from playwright.sync_api import expect

# Made up: three trams are due on the calendar's second day, and 008 is past a limit.
VEHICLES = b"Vehicle;Position in the cycle\n007;52\n009;52\n010;52\n008;700\n"


def test_from_a_vehicle_list_to_a_calendar_in_excel_and_outlook(user):
    user.open("maintenance?tab=calendar")
    expect(user.details).to_contain_text("a fleet of 40 vehicles")
    expect(user.details.locator("[data-chart=weekly-load] .main-svg").first).to_be_visible()

    user.set("start", "2027-01-04")
    user.upload(("trams.csv", VEHICLES), table="vehicles").set("capacity", "1")
    expect(user.details).to_contain_text("Keep “008” off the road")
    expect(user.details).to_contain_text("capacity is too small")
    expect(user.details).to_contain_text("that is proven")
    user.set("capacity", "2")
    expect(user.details).not_to_contain_text("capacity is too small")

    workbook = openpyxl.load_workbook(io.BytesIO(user.download("Calendar for Excel")))
    listed = [row for row in workbook["Visits"].values if row[2] in ("007", "008", "009", "010")]
    events = Calendar.from_ical(user.download("iCalendar")).events
    assert listed[0][:4] == ("2027-01-04", "Mon", "008", "D")
    assert len(events) == len(listed)
    assert events[0]["summary"] == "008: service package D"
