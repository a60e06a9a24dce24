"""A teacher and three phones."""

import csv
import io
import re

import pytest
from playwright.sync_api import expect

import sbag_core as sbag
from benchmarks.server import SBAG_APP, free_port, serve
from tests.browser.driver import App
from tests.browser.projector import FAULTS, NOT_SPOKEN_OF, picture

IS_IN = "Your answer is in"


def press(app, name):
    app.page.get_by_role("button", name=name, exact=True).click()


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def reload_all(teacher, phones):
    for phone in phones:
        phone.page.reload()
        phone.sees(IS_IN)
    teacher.page.reload()
    teacher.sees("3 of 3 answered")


@pytest.fixture
def phones(browser):
    size = {"width": 375, "height": 667}
    three = [App(browser.new_context(viewport=size), "") for _ in range(3)]
    yield three
    for phone in three:
        phone.context.close()
        assert phone.errors == []


def test_each_kind_of_round_with_reloads_and_a_restart(open_app, phones, tmp_path):
    port, door = free_port(), f"127.0.0.1:{free_port()}"
    command = (*SBAG_APP, "--room", door)
    with serve(tmp_path, command, port=port) as server:
        teacher = open_app("teach?sample=example-4.2", url=server.url)
        press(teacher, "Open a room")
        teacher.sees(door)
        code = teacher.page.locator("#big-code").inner_text()
        press(teacher, "Lead")
        for phone, nickname, steps in zip(phones, ["=A1", "<b>Bo", ""], [0, 2, 10], strict=True):
            phone.page.goto(f"http://{door}")
            phone.page.get_by_label("The code").fill(code.lower())
            press(phone, "Go to the room")
            phone.page.get_by_label("Your nickname").fill(nickname)
            press(phone, "Join")
            for _ in range(steps):
                phone.page.get_by_role("slider").press("ArrowLeft")
            press(phone, "Commit")
            phone.sees(IS_IN)
        reload_all(teacher, phones)
        expect(phones[1].page.get_by_role("slider")).to_have_attribute("aria-valuenow", "90")
        phones[1].sees("Player 2: <b>Bo")
        expect(teacher.page.locator(".spot, .star")).to_have_count(0)
        press(teacher, "Reveal")
        teacher.sees("The best earned 1.1, and the optimum is 1.1.")
        expect(teacher.page.locator("g.spot")).to_have_count(3)
        phones[0].sees("Your commitment earns 0.6.")
        assert "Bo" not in teacher.page.locator("#players").inner_text()

        press(teacher, "Follow")
        for phone in phones:
            press(phone, "{u3}")
            phone.sees(IS_IN)
        reload_all(teacher, phones)
        expect(phones[0].page.get_by_role("button", pressed=True)).to_have_text("{u3}")
        press(teacher, "Reveal")
        teacher.sees("2 of 3 followers best-responded.")
        teacher.sees("Of 1 who faced a tie, 1 broke it for the leader and 0 against.")

        press(teacher, "Vote")
        teacher.page.get_by_label("Question").fill("Mix?")
        press(teacher, "Start the vote")
        for phone, choice in zip(phones, ["Yes", "No", "Yes"], strict=True):
            press(phone, choice)
            phone.sees(IS_IN)
        reload_all(teacher, phones)
        press(teacher, "Reveal")
        expect(teacher.page.locator(".tally b")).to_have_text(["2", "1"])
        content = teacher.download("Download the rounds as CSV")

        teacher.choose("Game", "Why commit?")
        press(teacher, "Play Why commit? instead")
        expect(teacher.page.locator("#other-game")).to_be_hidden()
        press(teacher, "Lead")
        phones[0].sees("weight of Up")
    assert "Traceback" not in server.log.read_text()

    rows = rows_of(content)
    assert [row["nickname"] for row in rows[:2]] == ["'=A1", "<b>Bo"]
    assert [row["answer"] for row in rows[3:]] == ["u3", "u3", "u3", "Yes", "No", "Yes"]
    market = sbag.load("example-4.2")
    solutions = [sbag.evaluate(market, row["answer"]) for row in rows[:3]]
    solutions += [sbag.evaluate(market, row["commitment"], response="u3") for row in rows[3:6]]
    for row, solution in zip(rows, solutions, strict=False):
        assert float(row["leader_value"]) == pytest.approx(solution.leader_value)
        assert float(row["follower_value"]) == pytest.approx(solution.follower_value)
    own = (f"http://{door}", "data:")
    assert [url for phone in phones for url in phone.requests if not url.startswith(own)] == []

    with serve(tmp_path, command, port=port):
        phones[0].sees("No room has this code.")
        teacher.go("teach")
        assert teacher.download("Download as CSV") == content


def test_an_answer_that_is_given_without_a_connection_arrives_later(open_app, phones):
    teacher, phone = open_app("teach?sample=harbour-patrol"), phones[0]
    press(teacher, "Try it with a pretend class")
    teacher.sees("24 joined, 24 pretend")
    teacher.sees("sbag app --room")
    lines = []

    def connected(line):
        lines.append(line)
        line.connect_to_server()

    phone.page.route_web_socket("**/join/*", connected)
    phone.page.goto(teacher.page.locator("#qr").get_attribute("title"))
    press(phone, "Join")
    press(teacher, "Lead")
    phone.page.get_by_role("slider").first.press("End")
    lines[0].close()
    phone.sees("No connection")
    press(phone, "Commit")
    phone.sees(IS_IN)
    teacher.sees("25 of 25 answered")


def with_phones(open_app, phones, sample):
    teacher = open_app(
        f"teach?sample={sample}&presenting=1", viewport={"width": 1024, "height": 768}
    )
    teacher.page.on("dialog", lambda dialog: dialog.accept())
    press(teacher, "Open a room")
    expect(teacher.page.locator("#qr")).to_have_attribute("title", re.compile("join"))
    for number, phone in enumerate(phones, 1):
        phone.page.goto(teacher.page.locator("#qr").get_attribute("title"))
        press(phone, "Join")
        phone.sees(f"Player {number}")
    return teacher


def answer(phones, *buttons, steps=0):
    for phone, name in zip(phones, buttons, strict=True):
        for _ in range(steps):
            phone.page.get_by_role("slider").press("ArrowLeft")
        press(phone, name)
        phone.sees(IS_IN)


def test_follow_the_fit_and_lead_against_the_class(open_app, phones):
    teacher = with_phones(open_app, phones, "why-commit")
    press(teacher, "Lead")
    # From 1, by twentieths and two thirds, to a fifth.
    answer(phones, *["Commit"] * 3, steps=18)
    press(teacher, "Reveal")
    expect(teacher.page.get_by_role("button", name="Reveal")).to_be_disabled()
    expect(teacher.page.locator("g.spot text")).to_have_text("3")
    press(teacher, "Follow")
    answer(phones, "Right", "Left", "Right")
    press(teacher, "Reveal")
    # One in three chose a reply that was 0.6 behind: 0.6 / ln 2.
    teacher.sees("The 3 replies fit a temperature of 0.866.")
    teacher.page.get_by_label("Leaders face this class").check()
    teacher.reload()
    expect(teacher.page.get_by_label("Leaders face this class")).to_be_checked()
    press(teacher, "Lead")
    phones[0].sees("as noisy as this class")
    answer(phones, *["Commit"] * 3, steps=18)
    press(teacher, "Reveal")
    phones[0].sees("Your commitment earns 2.533.")
    expect(phones[0].page.get_by_role("status").first).to_contain_text("2.53333")
    expect(teacher.page.locator("polyline.value")).to_be_visible()
    expect(teacher.page.locator(".theory line.value")).to_have_count(2)


def test_cournot_and_stackelberg_and_nothing_is_lost_on_the_way(open_app, phones):
    teacher = with_phones(open_app, phones, "duopoly")
    press(teacher, "At once")
    phones[1].sees("You are the")
    answer(phones, "Make 4", "Make 4", "Make 4")
    picture(phones[0], "at-once-phone")
    picture(teacher, "at-once")
    press(teacher, "Reveal")
    teacher.sees("earned 16 on average, and the followers 16.")

    press(teacher, "Lead")
    phones[0].page.get_by_role("slider").press("End")
    phones[0].page.get_by_role("slider").press("ArrowLeft")
    phones[0].page.reload()
    expect(phones[0].page.get_by_role("slider")).to_have_attribute("aria-valuenow", "95")
    press(teacher, "Cancel")
    teacher.page.get_by_label("Leaders", exact=False).first.select_option("1")
    expect(teacher.reload().page.locator("#sets")).to_have_value("1")
    press(teacher, "Lead")
    answer(phones, "Make 5", "Make 6", "Make 6")
    # The next answer never leaves the phone, which is then reloaded.
    phones[0].page.evaluate("() => { WebSocket.prototype.send = () => {}; }")
    press(phones[0], "Make 6")
    phones[0].sees("Sending…")
    phones[0].page.reload()
    expect(phones[0].page.get_by_role("button", pressed=True)).to_have_text("Make 6")
    press(teacher, "Remove player 3")
    phones[2].sees("has removed you")
    press(teacher, "Undo the removal")
    phones[2].sees(IS_IN)
    press(teacher, "Reveal")
    expect(teacher.page.locator(".column h3")).to_have_text(["Both at once", "The leader first"])
    teacher.sees("earned 18 on average, and the followers 9.")
    picture(phones[0], "side-by-side-phone")
    picture(teacher, "side-by-side")
    assert teacher.page.evaluate(FAULTS, NOT_SPOKEN_OF) == []

    press(teacher, "At once")
    answer(phones[:1], "Make 3")
    press(teacher, "End the room")
    assert rows_of(teacher.download("Download as CSV"))[-3]["round"] == "3"


def test_an_older_tab_enters_the_running_room(open_app):
    older = open_app("teach?sample=why-commit")
    newer = App(older.context, older.url).go("teach?sample=why-commit")
    press(newer, "Try it with a pretend class")
    newer.sees("24 joined")
    press(older, "Open a room")
    older.sees("24 joined")


def test_the_lecture_plans_links_keep_present_on(open_app):
    app = open_app("teach?view=lecture")
    app.go(
        app.page.get_by_role("link", name="how to leave some bait").evaluate("link => link.href")
    )
    app.sees("Stop presenting")
    assert "lesson=no-pure" in app.page.url
