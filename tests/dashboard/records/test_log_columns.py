"""Made-up logs under the headers of different systems. The expected columns are those a person would pick."""

import pytest

from core import InputError
from dashboard.records import Reading, Records, kind_of, read_fleet
from dashboard.records.open_questions import open_questions

ROWS = 24
FAULTS = [
    "left door sticks",
    "replace brake pads",
    "horn dead",
    "oil leak at engine",
    "wiper motor noisy",
    "flat tyre rear",
]
USTERKI = [
    "wymiana klocków hamulcowych",
    "nie działa wycieraczka",
    "wyciek oleju z silnika",
    "drzwi się zacinają",
    "pęknięta szyba",
    "wymiana opony",
]


def cycle(*values):
    return [values[row % len(values)] for row in range(ROWS)]


CELLS = {
    "vehicle": cycle("4101", "4102", "4117"),
    "plate": cycle("KR 1234A", "KR 5521C", "KR 9910F"),
    "date": [f"2024-{1 + row // 2:02}-{13 + row % 2:02}" for row in range(ROWS)],
    "later": [f"2024-{1 + row // 2:02}-{15 + row % 2:02}" for row in range(ROWS)],
    "compact": [f"2024{1 + row // 2:02}{13 + row % 2:02}" for row in range(ROWS)],
    "order": [str(20240901 + 7 * row) for row in range(ROWS)],
    "meter": [str(100_000 + 40_000 * (row % 3) + 900 * row) for row in range(ROWS)],
    "money": [f"{100 + 13 * row}.5" for row in range(ROWS)],
    "hours": cycle("1.5", "4", "0.5", "12"),
    "zero": cycle("0"),
    "year": cycle("2024"),
    "small": cycle("1", "2", "3", "2"),
    "text": [f"{text} {row}" for row, text in enumerate(cycle(*FAULTS))],
    "tekst": [f"{text} {row}" for row, text in enumerate(cycle(*USTERKI))],
    "system": cycle("Brakes", "Doors", "Engine", "Lights"),
    "job": cycle("REPAIR", "PM", "REPAIR", "REPAIR"),
    "sap": cycle("PM01", "PM02", "PM01", "PM01"),
    "rodzaj": cycle("Naprawa bieżąca", "OT1", "Naprawa bieżąca", "Naprawa powypadkowa"),
    "reason": cycle("NORMAL WEAR", "ROAD CALL", "ACCIDENT", "NORMAL WEAR", "NORMAL WEAR"),
    "status": cycle("CLOSED", "CLOSED", "OPEN", "CANCELLED", "CLOSED"),
    "flag": cycle("N", "N", "N", "N", "Y"),
    "priority": cycle("Low", "High", "Emergency"),
    "place": cycle("North", "South", "East"),
    "model": cycle("Urbino 12", "Citaro", "Urbino 12"),
    "person": cycle("A Fitter", "B Fitter", "C Fitter", "D Fitter", "E Fitter"),
    "street": [f"Stop {row} on the High Street" for row in range(ROWS)],
}

# Each column is header=cells, and then the role that it must get, if any.
EXPORTS = {
    "a city's fleet system": """UNIQUE_WORK_ORDER_NO=order=order, CREATE_DATE=compact=date,
        WORK_ORDER_YR=year, LOC_WORK_ORDER_LOC=small, WORK_ORDER_NO=order, JOB_TYPE=job=event,
        EQ_PARENT_EQUIP_NO=zero, EQ_EQUIP_NO=vehicle=vehicle, WORK_ORDER_STATUS=status=order_status,
        METER_1_READING=meter=odometer, DATETIME_CLOSED=later, QTY_EST_HOURS=hours, DELAY_HOURS=hours,
        DOWNTIME_HRS_USER=hours=downtime, WARRANTY=flag, REAS_REAS_FOR_REPAIR=small,
        REAS_FOR_REPAIR_DESC=reason=reason, DEPT_EQUIP_DEPT=small, DEPT_EQUIP_DEPT_NAME=place=department,
        LABOR_HOURS=hours, LABOR_COST=money, PARTS_COST=money, TOTAL_COST=money=cost""",
    "SAP": """Order=order=order, Order Type=sap=event, Bas. start date=date=date, Basic fin. date=later,
        Equipment=vehicle=vehicle, Description=text=text, Description #=model,
        System status=status=order_status, Total planned costs=money, Total act.costs=money=cost,
        Cost Center=vehicle, Priority=priority""",
    "SAP's field names": """AUFNR=order=order, AUART=sap=event, GSTRP=compact=date, EQUNR=vehicle=vehicle,
        KTEXT=text=text""",
    "Maximo": """WONUM=order=order, DESCRIPTION=text=text, ASSETNUM=vehicle=vehicle, WORKTYPE=job=event,
        STATUS=status=order_status, STATUSDATE=later, REPORTDATE=date=date, ACTLABCOST=money=cost,
        ACTMATCOST=money=+, ESTLABCOST=money, ACTLABHRS=hours""",
    "a hire firm": """Number=order, Required=date=date, Registration=plate=vehicle,
        Vehicle Type=model=vehicle_type, Job Type=job=event, Distance=meter=odometer, Supplier=person,
        Item Description=text=component, Days Vehicle Off Road=small=downtime, Labour=money, Parts=money,
        Cost=money=cost""",
    "a web service": """Work Order Number=order=order, Status=status=order_status, Priority=priority,
        Asset Name=vehicle=vehicle, Asset Type=model=vehicle_type, Description=text=text,
        Assigned To=person, Due Date=later, Opened At=date=date, Meter at Open=meter=odometer,
        Parts Subtotal=money=cost, Labor Subtotal=money=+, Taxes=money""",
    "a Polish depot": """Lp.=small, Nr zlecenia=order=order, Nr taborowy=vehicle=vehicle,
        Zajezdnia=place=depot, Data zakończenia=later, Data przyjęcia=date=date,
        Stan licznika=meter=odometer, Rodzaj naprawy=rodzaj=event, Opis usterki=tekst=text,
        Robocizna [zł]=money=cost, Części [zł]=money=+, Usługi obce [zł]=money=+, Roboczogodziny=hours,
        Czas postoju [h]=hours=downtime""",
    "a spreadsheet": """Bus=vehicle=vehicle, When=date=date, Where=street, Comments=text=text,
        Accident?=flag=reason, Parts=money=cost, Labour=money=+""",
    "components and words": """Unit=vehicle=vehicle, Date=date=date, VMRS System=system=component,
        Complaint=text=text, Repair Reason=reason=reason, Garage=place=depot, Qty=small,
        Amount=money=cost""",
    "another language": """Fahrzeug=vehicle=vehicle, Tag=compact=date, Meldung=text=text, Art=job=event,
        Ort=street""",
    "a delay log": """Date=date=date, Route=small, Location=street, Incident=system=component,
        Car=vehicle=vehicle""",
}


def export(columns):
    parts = [[*column.strip().split("="), ""] for column in columns.split(",")]
    lines = zip(*([header, *CELLS[cells]] for header, cells, *_ in parts), strict=True)
    return "\n".join(map(",".join, lines)).encode(), [(role, header) for header, _, role, *_ in parts if role]


@pytest.mark.parametrize("name", EXPORTS)
def test_the_columns_of_each_system(name):
    data, roles = export(EXPORTS[name])
    layout = read_fleet(Reading.of_files({"a.csv": data})).ledger.layout
    assert layout.headers == {role: header for role, header in roles if role != "+"}
    assert list(layout.added_costs) == [header for role, header in roles if role == "+"]


def questions(columns, **settings):
    fleet = read_fleet(Reading.of_files({"a.csv": export(columns)[0]}, **settings))
    return {doubt.setting: doubt for doubt in fleet.ledger.doubts}


@pytest.mark.parametrize(
    ("columns", "setting", "header"),
    [
        ("Bus=vehicle, Date=date, Qty=small", "count", "Qty"),
        ("Bus=vehicle, Date=date, Downtime=hours, Delay=hours", "downtime", "Delay"),
        ("Bus=vehicle, Date=date, Cost=money, Labour cost=money", "added_cost", "Labour cost"),
        ("Fahrzeug=vehicle, Date=date", "vehicle", "Fahrzeug"),
    ],
)
def test_a_column_that_could_change_the_result_is_asked_about(columns, setting, header):
    assert header in [choice.value for choice in questions(columns)[setting].choices]


def test_a_plain_log_raises_no_question():
    assert questions("Bus=vehicle, Date=date, Part=system, Total cost=money, Labour cost=money") == {}


def test_the_likelier_of_two_columns_is_proposed_for_the_vehicle():
    data, _ = export("Route=vehicle, Wagen=plate, Fahrzeug=vehicle, Date=date")
    with pytest.raises(InputError, match="“Wagen” looks likeliest"):
        read_fleet(Reading.of_files({"a.csv": data}))


def test_every_open_question_is_asked_at_once():
    rows = "".join(f"{1 + row // 6:02}/{1 + row % 6:02}/2024,{'AAB'[row % 3]}\n" for row in range(12))
    reading = Reading.of_files({"a.csv": f"Date,Job type\n{rows}".encode()})
    assert [(doubt.setting, doubt.key, doubt.proposed) for doubt in open_questions(Records(reading))] == [
        ("vehicle", "", "(none)"),
        ("date_order", "", "month-first"),
        ("meaning", "A", "failure"),
        ("meaning", "B", "other"),
    ]
    with pytest.raises(InputError, match="Which column is the vehicle") as caught:
        read_fleet(reading)
    assert [other.remedy for other in caught.value.others] == [
        "Proposed: month-first.",
        "Proposed: A=failure, B=other.",
    ]


def test_a_route_is_never_taken_for_the_vehicle():
    data, _ = export("Route=vehicle, Date=date, Reason=system")
    with pytest.raises(InputError, match=r"“none” \(proposed\)"):
        read_fleet(Reading.of_files({"a.csv": data}))
    unnamed, single = (
        read_fleet(Reading.of_files({"a.csv": data}, columns=(("vehicle", answer),)))
        for answer in ("none", "one")
    )
    assert (len(unnamed.orders), len(unnamed.vehicles), len(single.vehicles)) == (ROWS, 0, 1)


def test_a_status_of_the_vehicle_beside_orders_makes_no_state_log():
    data, _ = export("WO=order, Bus=vehicle, Date=date, Status=place, Description=text")
    assert kind_of(Reading.of_files({"a.csv": data})) == "events"
