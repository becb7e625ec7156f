import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from sidesway.app.practice.exercise import Exercise
from sidesway.app.practice.topics import Topics
from sidesway.solvers import Structure, verify
from support.browser import chromium, served

PHONE = {"width": 360, "height": 740}
SHEET = b"student_id,problem,quantity,unit,value\n007,1,M_AB,kN m,-85.94\n007,1,Ry_A,kN,12 or 13\n"


@pytest.fixture(scope="module")
def site():
    with chromium() as browser, served() as address:
        yield browser, address


@pytest.fixture
def page(site):
    browser, address = site
    context = browser.new_context(base_url=address, viewport=PHONE)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    yield page
    context.close()
    assert faults == []


@pytest.fixture(scope="module")
def exercise():
    return Exercise.drawn(Topics()["bs2mc"], "abcdef")


def box(page, name):
    return page.locator(f'.box:has([name="answer.{name}"])')


def test_choosing_and_solving_a_problem_by_keyboard(page):
    page.goto("/")
    page.get_by_label("Plane truss").check()
    expect(page.locator("option[value=kani]")).to_have_js_property("disabled", True)
    page.get_by_role("button", name="Get a problem").press("Enter")
    page.wait_for_url("**/p/*")
    answers = Exercise.linked(Topics(), page.url.split("/")[-1]).variant.answers
    page.locator("#answer-1").focus()
    for name, answer in answers.items():
        page.keyboard.type(f"{answer.value:.4g}\n")
        expect(box(page, name)).to_contain_text("Correct.")
        for _ in range(3):
            page.keyboard.press("Tab")
    expect(page.get_by_role("status")).to_contain_text("Solved.")
    page.goto("/progress")
    expect(page.locator("#count")).to_contain_text("solved 1 of the 1")


def test_a_named_mistake_is_remembered_and_drilled(page, exercise):
    keys = exercise.variant.structure
    slipped = verify(Structure.from_dict(keys | {"loads": keys["loads"][1:]}))
    page.goto(f"/p/{exercise.link}")
    for name in exercise.variant.answers:
        box(page, name).get_by_role("textbox").fill(f"{slipped[name]:.4g}")
    page.get_by_role("button", name="Check all").click()
    expect(page.locator("#summary")).to_contain_text("What went wrong")
    page.goto("/progress")
    expect(page.locator("#mistakes")).to_contain_text("A load left out")
    page.locator("#drill").click()
    page.wait_for_url("**/p/bs2mc-*")


def test_hints_in_the_guided_mode(page, exercise):
    variant, stages = exercise.guided
    page.goto(f"/p/{exercise.link}/guided")
    first = box(page, stages[0].names[0])
    for title in ("The idea", "The formula", "With the numbers put in"):
        first.locator("[name=hint]").click()
        expect(first).to_contain_text(title)
    expect(first.locator("[name=hint]")).to_contain_text("Show value")
    expect(box(page, stages[1].names[0])).to_be_hidden()
    for name in stages[0].names:
        box(page, name).get_by_role("textbox").fill(f"{variant.answers[name].value:.4g}")
        box(page, name).locator("[name=check]").click()
    expect(box(page, stages[1].names[0])).to_be_visible()


def test_a_link_reopens_its_problem_even_without_scripts(site, page):
    page.goto("/new?family=sway-frame&method=kani")
    context = site[0].new_context(java_script_enabled=False)
    other = context.new_page()
    other.goto(page.url)
    assert other.locator(".question svg").first.inner_html() == page.locator(".question svg").first.inner_html()
    other.locator("#answer-1").fill("1 or 2")
    other.locator("#answer-1").press("Enter")
    expect(other.locator("#reply-1")).to_contain_text("costs nothing")
    context.close()


def test_every_page_fits_a_phone_and_has_no_serious_fault_of_access(page, exercise):
    def check():
        violations = Axe().run(page).response["violations"]
        assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == [], page.url
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], page.url

    problem = f"/p/{exercise.link}"
    for address in ("/", "/p/none", f"{problem}/solution", f"{problem}/guided", problem):
        page.goto(address)
        check()
    page.locator("#answer-1").fill("987")
    page.locator("#hint-1").click()
    page.get_by_role("button", name="Check all").click()
    expect(page.locator("#summary")).to_contain_text("right so far")
    check()
    page.goto("/progress")
    check()
    page.goto("/sheet")
    page.set_input_files("#sheet", {"name": "mine.csv", "mimeType": "text/csv", "buffer": SHEET})
    page.get_by_role("button", name="Show how it is read").click()
    expect(page.locator("main")).to_contain_text("1 read, 1 unreadable")
    check()
