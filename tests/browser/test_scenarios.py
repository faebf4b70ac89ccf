import io
import json
import re
import zipfile
from pathlib import Path

from playwright.sync_api import expect

MARKUP = '<a href="x">y</a>'
FIXTURES = Path(__file__).parents[1] / "fixtures"


def save(user, name, note=""):
    user.click("Save")
    user.dialog.get_by_label("Name", exact=True).fill(name)
    user.dialog.get_by_label("Note").fill(note)
    user.dialog.get_by_label("Name", exact=True).press("Enter")
    return user.settle()


def saved_names(user):
    return user.page.locator(".scenario-group a")


def tick(user, *names):
    for name in names:
        user.page.get_by_role("checkbox", name=name, exact=True).click()
    return user.settle()


def follow(user, name):
    user.page.get_by_role("link", name=name, exact=True).click()
    return user.settle()


def import_file(user, name, data):
    with user.page.expect_file_chooser() as chooser:
        user.page.get_by_role("button", name="Import").click()
    chooser.value.set_files({"name": name, "mimeType": "application/json", "buffer": data})
    expect(user.page.locator("#notice")).to_contain_text(name)
    return user.settle()


def log_in(user, password):
    user.page.get_by_label("Team password").fill(password)
    user.page.get_by_role("button", name="Log in").click()


def test_save_restart_then_compare_present_and_export(start_server, new_user):
    server = start_server()
    user = new_user(server.url).open("flat-rate")
    page, amounts = user.page, user.figures.locator(".key-figure-amount")
    base_figures = amounts.all_text_contents()
    save(user, "=1+1", MARKUP)
    expect(page.locator("#scenario-status")).to_contain_text("=1+1: saved")
    user.set("callout_fee", "975")
    expect(page.locator("#scenario-status")).to_contain_text("changes not saved")
    save(user, "=1+1")
    expect(user.dialog).to_contain_text("already a scenario named")
    user.click("Cancel")
    save(user, MARKUP)
    dearer_figures = amounts.all_text_contents()
    assert dearer_figures != base_figures

    server.process.kill()
    server.stop()
    server.start()
    user.open("scenarios")
    expect(saved_names(user)).to_have_text([MARKUP, "=1+1"])
    expect(page.locator('a[href="x"]')).to_have_count(0)
    follow(user, "=1+1")
    expect(amounts).to_have_text(base_figures)
    user.click("Undo", page.locator("#notice"))
    expect(amounts).to_have_text(dearer_figures)
    page.go_back()
    expect(page.get_by_role("button", name="Compare")).to_be_disabled()

    tick(user, "=1+1", MARKUP)
    expect(page.locator("#scenario-choices")).to_contain_text("from the first, “=1+1”")
    assert b"=1+1" in user.download("Report", menu="Export")
    for kind in ("Slides", "Workbook"):
        archive = zipfile.ZipFile(io.BytesIO(user.download(kind, menu="Export")))
        assert any(b"=1+1" in archive.read(part) for part in archive.namelist())
    follow(user, "Compare").tab("Inputs that differ")
    for text in ("975", MARKUP):
        expect(page.locator("#page")).to_contain_text(text)
    follow(tick(user.open("scenarios"), MARKUP), "Present")
    expect(page.locator("#page")).to_contain_text(MARKUP)
    expect(page.locator('a[href="x"]')).to_have_count(0)


def test_import_rename_duplicate_delete_and_undo(user):
    user.open("scenarios")
    page, notice, names = user.page, user.page.locator("#notice"), saved_names(user)
    expect(page.locator("#page")).to_contain_text("Nothing is saved yet")
    file = (FIXTURES / "version-1.json").read_bytes()
    import_file(user, "cut.json", file[:-200])
    expect(notice).to_contain_text("cut short")
    import_file(user, "whole.json", file)
    expect(names).to_have_text(["Made-up lifetimes", "Zima: plan bazowy"])
    expect(page.locator(".scenario-answer").last).to_contain_text("every")

    user.click("Rename or edit the note: Zima")
    expect(user.dialog.get_by_label("Note", exact=False).last).to_have_value("Two lines\nof note")
    user.dialog.get_by_label("Name", exact=True).fill("Winter")
    user.click("Save", user.dialog).click("Duplicate: Winter")
    expect(names).to_have_text(["Made-up lifetimes", "Winter (2)", "Winter"])
    user.click("Delete: Winter (2)")
    expect(names).to_have_count(2)
    user.click("Undo", notice)
    expect(names).to_have_count(3)
    user.click("Delete: Winter (2)").click("Dismiss")
    page.get_by_text("Recently deleted (1)").click()
    page.once("dialog", lambda question: question.accept())
    user.click("Delete these for good")
    expect(page.locator(".scenario-bin")).to_have_count(0)

    assert len(json.loads(user.download("Download all"))["scenarios"]) == 2
    follow(user, "Winter")
    expect(user.cell("components", 1, "name")).to_have_text("=1+1")
    expect(user.answer).not_to_be_empty()
    follow(follow(user, "Scenarios"), "Made-up lifetimes")
    expect(user.answer).not_to_be_empty()
    expect(user.fault).to_be_empty()


def test_a_team_behind_a_login_and_a_prefix_is_told_of_a_conflict(start_server, new_user):
    server = start_server(FLEETRISK_PASSWORD="made-up phrase", FLEETRISK_URL_PREFIX="/fleet/")
    assert server.url.endswith("/fleet/")
    first, second = new_user(server.url), new_user(server.url)
    first.page.goto(server.url + "flat-rate")
    log_in(first, "guess")
    expect(first.page.get_by_role("alert")).to_contain_text("not the password")
    first.problems.remove(next(problem for problem in first.problems if "401" in problem))
    log_in(first, "made-up phrase")
    expect(first.answer).to_be_visible()
    follow(save(first.settle(), "Offer"), "Scenarios").click("Copy the link")

    second.page.goto(first.page.locator("#notice .caption").first.inner_text())
    log_in(second, "made-up phrase")
    expect(second.page.locator("#scenario-status")).to_contain_text("Offer: saved")
    second.settle().set("callout_fee", "975").click("Save").click("Update it")
    expect(second.dialog).to_be_hidden()

    # An edit after the login has ended waits for a new one.
    second.context.clear_cookies(name=re.compile("login"))
    second.field("callout_fee").locator("input").fill("980")
    log_in(second, "made-up phrase")
    expect(second.page.locator("#scenario-status")).to_contain_text("changes not saved")
    second.problems[:] = [problem for problem in second.problems if "401" not in problem]

    first.open("flat-rate")
    expect(first.field("callout_fee").locator("input")).not_to_have_value("975")
    first.set("callout_fee", "640").click("Save").click("Update it")
    expect(first.dialog).to_contain_text("Somebody else saved “Offer”")
    first.dialog.get_by_label("Name", exact=True).fill("My offer")
    follow(first.click("Save as new"), "Scenarios")
    kept = json.loads(first.download("Download all"))["scenarios"]
    assert {each["name"]: each["inputs"]["settings"]["callout_fee"] for each in kept} == {
        "Offer": "975",
        "My offer": "640",
    }

    first.page.get_by_role("button", name="Log out").click()
    expect(first.page.get_by_label("Team password")).to_be_visible()
    assert first.context.request.get(server.url + "api/scenarios/file").url.count("/fleet/login") == 1


def test_without_a_password_each_browser_has_a_workspace_of_its_own(start_server, new_user):
    server = start_server(FLEETRISK_PROXIES="1")
    owner, stranger = new_user(server.url).open("flat-rate"), new_user(server.url)
    expect(owner.page.locator(".banner")).to_contain_text("private workspace")
    follow(save(owner.set("callout_fee", "975"), "Secret offer"), "Scenarios")
    link = saved_names(owner).get_attribute("href").lstrip("/")

    for path in (link, link.replace("scenarios/", "present?ids=")):
        expect(stranger.open(path).page.locator("#page")).to_contain_text("not in your workspace")
    expect(stranger.open("scenarios").page.locator("#page")).to_contain_text("Nothing is saved yet")
    expect(stranger.open("flat-rate").field("callout_fee").locator("input")).not_to_have_value("975")
