"""An unclear export, from its questions to a result."""

from playwright.sync_api import expect

ROWS = [f"{1 + row // 6:02}/{1 + row % 6:02}/2024,{'AAB'[row % 3]},Door" for row in range(12)]


def test_the_proposed_answers_give_a_result_and_setting_apart_can_be_undone(user):
    user.open("fleet-data").upload(("orders.csv", "\n".join(["Date,Job type,Part", *ROWS]).encode()))
    expect(user.fault).to_contain_text("Which column is the vehicle?")
    user.click("Use the proposed answers").tab("Rows")
    expect(user.details).to_contain_text("Set apart")
    user.tab("Summary").field("include").get_by_label("Other work (4 rows)").click()
    user.settle().tab("Rows")
    expect(user.details).to_contain_text("What became of the 12 rows")
    expect(user.details).not_to_contain_text("Set apart")
