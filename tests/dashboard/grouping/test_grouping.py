"""The texts here are made up, and their groups are model-labelled."""

import pandas as pd
import pytest

from dashboard.records.grouping import GroupRules, group_texts, is_free_text, regroup, suggest_groups
from dashboard.records.grouping.corpus import terms_of
from dashboard.records.grouping.systems import SYSTEMS

TEXTS = {
    "left door sticks": "Doors",
    "DOOR MOTOR U/S": "Doors",
    "pads worn frt": "Brakes",
    "brake light out": "Lights",
    "air brake chamber": "Brakes",
    "A/C compressor noisy": "Heating and air conditioning",
    "compressor noisy": "Compressed air",
    "no heat in cab": "Heating and air conditioning",
    "Won’t start": "Starting",
    "engine alternator u/s": "Batteries and charging",
    "coolant light on": "Cooling system",
    "light on": "Cab and controls",
    "light on the roof cracked": "Lights",
    "oil warning lamp": "Oil and filters",
    "alarm from the retarder": "Brakes",
    "świeci kontrolka drzwi": "Doors",
    "nie świeci lampa": "Lights",
    "oil leak": "Oil leaks",
    "wyciek oleju z silnika": "Engine",
    "hydraulic ram scored": "Rams and cylinders",
    "crane slew brake drags": "Slewing gear",
    "engine oil leak": "Engine",
    "check engine light on": "Engine",
    "oil leak at gearbox": "Transmission",
    "windscreen wiper split": "Wipers",
    "windscreen split": "Windows and mirrors",
    "steering wheel loose": "Steering",
    "seat belt frayed": "Seats and interior",
    "wheel chair ramp jammed": "Ramps and lifts",
    "track brake magnet": "Brakes",
    "roof lamp": "Lights",
    "roof leaks": "Body and frame",
    "electric door slow": "Doors",
    "Wymiana klocków hamulcowych": "Brakes",
    "uszkodzony silnik wycieraczek": "Wipers",
    "SILNIK TRAKCYJNY – PRZEBICIE": "Traction drive",
    "wyciek płynu chłodzącego": "Cooling system",
    "wyciek plynu chlodzacego": "Cooling system",
    "ślizga się sprzęgło": "Transmission",
    "uszkodzony sprzęg": "Couplers",
    "pęknięta szyba czołowa": "Windows and mirrors",
    "naprawa skrzyni biegów": "Transmission",
    "światła hamowania nie działają": "Lights",
    "szybko wrócił": "",
    "see notes": "",
    "": "",
}


def grouped(texts, *arguments, **rules):
    return list(group_texts(pd.Categorical(texts), GroupRules.of(*arguments, **rules)).group)


def test_texts_fall_into_their_systems():
    assert dict(zip(TEXTS, grouped(list(TEXTS)), strict=True)) == TEXTS


def test_no_term_is_claimed_twice_or_hidden_by_another():
    owners = {term: name for name, listing in SYSTEMS.items() for term in terms_of(listing)}
    assert len({term.words for term in owners}) == sum(len(terms_of(own)) for own in SYSTEMS.values())
    assert grouped([" ".join(term.words).replace("*", "").rstrip("\x00") for term in owners]) == list(
        owners.values()
    )


@pytest.mark.parametrize(
    ("text", "action", "position", "cause"),
    [
        ("Replace L/H front tyre", "replace", "front left", ""),
        ("inspect and repair rear door #2", "inspect", "rear no. 2", ""),
        ("weld crack, fit new step", "repair", "", ""),
        ("check valve leaking", "", "", ""),
        ("wymiana prawego przedniego koła", "replace", "front right", ""),
        ("naprawa po kolizji", "repair", "", "accident"),
        ("remove graffiti", "", "", "vandalism"),
        ("500 hr service", "", "", "planned"),
        ("naprawa nieplanowa", "repair", "", ""),
        ("not scheduled: horn", "", "", ""),
        ("display crashed", "", "", ""),
        ("duplicate key for cab", "", "", ""),
        ("scheduled brake change", "replace", "", "planned"),
    ],
)
def test_action_position_and_cause(text, action, position, cause):
    found = group_texts(pd.Categorical([text]))
    assert (found.action[0], found.position[0], found.cause[0]) == (action, position, cause)


def test_a_phrase_does_not_run_from_one_text_into_the_next():
    assert grouped(["a brake", "light b", None, "x\x00y\ndoor"]) == ["Brakes", "Lights", "", "Doors"]


def test_the_users_words_outrank_the_dictionary():
    texts = ["Tür klemmt", "door flap", "Дверь", "error E42", "part 1234567"]
    words = {"Doors": "tur, дверь, ***", "Flaps": "flap*; e42", "Kit": "1234567"}
    assert grouped(texts, words) == ["Doors", "Flaps", "Doors", "Flaps", ""]


def test_rename_merge_split_and_new_groups_work_together():
    texts = ["brake pads", "brake valve", "tyre valve", "horn", "wiper", "usb dead"]
    rules = {"merges": {"Wipers": "Horn and alarms"}, "splits": {"Brakes": "valve"}, "new": ["usb"]}
    names = {"Horn and alarms": "Small things", "Brakes: valve": "Brake valves"}
    found = group_texts(pd.Categorical(texts), GroupRules.of(names=names, **rules))
    assert list(found.group) == ["Brakes", "Brake valves", "Wheels and tyres", *["Small things"] * 2, "Usb"]
    assert found.keys["Small things"] == "Horn and alarms"


def test_a_split_does_not_reach_into_the_group_that_its_own_was_merged_with():
    rules = {"merges": {"Brakes": "Doors"}, "splits": {"Brakes": "valve"}}
    assert grouped(["brake valve", "brake pad", "door valve"], **rules) == ["Brakes: valve", "Doors", "Doors"]


def test_groups_merged_in_a_ring_become_one():
    assert grouped(["door", "brake"], merges={"Doors": "Brakes", "Brakes": "Doors"}) == ["Brakes"] * 2


def test_a_column_of_components_keeps_its_names():
    names, texts = pd.Categorical(["EUDO", "EUBK", "EUBK", ""]), pd.Categorical(["a", "b", "valve", "door"])
    rules = GroupRules.of(names={"EUDO": "Doors"}, splits={"EUBK": "valve"})
    assert list(regroup(names, rules, texts).group) == ["Doors", "EUBK", "EUBK: valve", ""]


def test_suggestions_name_things_and_count_each_row_once():
    texts = ["Replace broken USB socket"] * 4 + ["usb loose left"] * 2 + ["półka urwana"] * 3 + ["odd"]
    found = suggest_groups(pd.Categorical(texts))
    assert [(one.word, one.rows) for one in found] == [("usb", 6), ("półka", 3)]
    assert suggest_groups(pd.Categorical([])) == []


def test_free_text_is_told_from_a_list_of_names():
    names = ["Brake pads", "Door drive", "Air compressor", "Door fault", "Gear box", "Brake failure"]
    assert not is_free_text(pd.Categorical(names * 9))
    assert not is_free_text(pd.Categorical([f"C{code}" for code in range(500)]))
    assert is_free_text(pd.Categorical(list(TEXTS)))
