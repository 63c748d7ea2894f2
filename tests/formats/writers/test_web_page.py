"""Web pages, in a real browser."""

import base64
import json
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from randdag_gui import Dag, Family, read

DAG = Family("labelled", 7, 10).sample(4)
"""The order of its matrix is not that of its labels."""
HOSTILE = '</script><img src=x onerror="document.title=1">&amp; 1.00" fill="none"'
LESSON = """
[[page]]
text = "Is it valid?"
answer = "Secretly not"
notes = "For the speaker"
matrix = [[0, 2, 1], [0, 0, 0], [0, 0, 0]]

[[page]]
text = "Step by step"
n = 4
m = 4
animation = "decomposition"
"""


@pytest.fixture(scope="module")
def chromium():
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("Chromium is not installed. On Debian: sudo apt-get install chromium chromium-driver")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    quiet = ["gpu", "quic", "background-networking", "component-update", "sync", "dev-shm-usage"]
    for flag in ("--headless", "--no-first-run", *(f"--disable-{name}" for name in quiet)):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # it refuses to start as root otherwise
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as started:
        yield started


class Browser:
    def __init__(self, driver):
        self.driver = driver

    def open(self, path, phone=False):
        size = {"width": 380, "height": 800} if phone else {"width": 1200, "height": 800}
        metrics = size | {"deviceScaleFactor": 1, "mobile": phone}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": phone})
        self.driver.get(path.as_uri())

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def box(self, selector):
        return self.driver.execute_script("return arguments[0].getBoundingClientRect()", self.find(selector))

    def middle(self, selector):
        box = self.box(selector)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def cell(self, row, column, n):
        box = self.box("[data-name=matrix]")
        return box["x"] + (column + 0.5) * box["width"] / n, box["y"] + (row + 0.5) * box["height"] / n

    def mouse(self, kind, x, y, **more):
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": kind, "x": x, "y": y, **more})

    def touch(self, *moments):
        """Each moment is a list of the fingers' places."""
        kinds = ["touchStart", *["touchMove"] * (len(moments) - 1), "touchEnd"]
        for kind, fingers in zip(kinds, [*moments, []], strict=True):
            points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(fingers)]
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            self.wait_for_a_frame()

    def wait_for_a_frame(self):
        self.driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def lit_in_drawing(self):
        script = "return [...document.querySelectorAll('.graph .light')].map(e => e.nextSibling.dataset.name)"
        return set(self.driver.execute_script(script))

    def view_width(self):
        return float(self.find(".graph svg").get_dom_attribute("viewBox").split()[2])

    @property
    def text(self):
        return self.find("body").text


@pytest.fixture
def browser(chromium):
    yield Browser(chromium)
    assert chromium.get_log("browser") == [], "the page made an error, or asked for another file"


@pytest.fixture
def page(tmp_path):
    DAG.write(tmp_path / "graph.html")
    return tmp_path / "graph.html"


@pytest.fixture
def lesson(tmp_path, cli):
    def convert(*options, text=LESSON):
        (tmp_path / "mine.toml").write_text(text, "utf-8")
        assert cli("convert", tmp_path / "mine.toml", "-o", tmp_path / "mine.html", *options)[0] == 0
        return tmp_path / "mine.html"

    return convert


def order_of_matrix(browser):
    """As its headers give it."""
    script = "return [...document.querySelectorAll('.matrix text[text-anchor=end]')].map(e => e.textContent)"
    return [int(text) - 1 for text in browser.driver.execute_script(script)]


@pytest.mark.parametrize("phone", [False, True], ids=["pointed at", "tapped"])
def test_a_vertex_lights_its_edges_and_its_row(browser, page, phone):
    browser.open(page, phone)
    place = browser.middle("[data-name=vertex-3]")
    browser.touch([place]) if phone else browser.mouse("mouseMoved", *place)
    browser.wait_for_a_frame()
    own = {f"edge-{t + 1}-{h + 1}" for t in range(7) for h in DAG.successors(t) if 2 in (t, h)}
    assert browser.lit_in_drawing() == {"vertex-3", *own}
    assert browser.middle(".band")[1] == pytest.approx(
        browser.cell(order_of_matrix(browser).index(2), 0, 7)[1], abs=1
    )


def test_each_cell_lights_its_edge(browser, page):
    browser.open(page)
    order = order_of_matrix(browser)
    assert order != sorted(order)
    for tail, head in [(v, child) for v in range(7) for child in DAG.successors(v)]:
        browser.mouse("mouseMoved", *browser.cell(order.index(tail), order.index(head), 7))
        browser.wait_for_a_frame()
        assert browser.lit_in_drawing() == {
            f"vertex-{tail + 1}",
            f"vertex-{head + 1}",
            f"edge-{tail + 1}-{head + 1}",
        }


def test_the_wheel_zooms_at_the_pointer_and_a_drag_pans(browser, page):
    browser.open(page)
    whole, (x, y) = browser.view_width(), browser.middle("[data-name=vertex-3]")
    browser.mouse("mouseWheel", x, y, deltaX=0, deltaY=-400)
    browser.wait_for_a_frame()
    assert browser.view_width() < whole / 2
    assert browser.middle("[data-name=vertex-3]") == pytest.approx((x, y), abs=3)
    for kind, shift in (("mousePressed", 0), ("mouseMoved", 20), ("mouseReleased", 20)):
        browser.mouse(kind, x + shift, y, button="left")
    assert browser.middle("[data-name=vertex-3]") == pytest.approx((x + 20, y), abs=3)


def test_two_fingers_zoom(browser, page):
    browser.open(page, phone=True)
    whole, (x, y) = browser.view_width(), browser.middle(".graph svg")
    browser.touch(*([(x - apart, y), (x + apart, y)] for apart in (30, 50, 70, 90)))
    assert browser.view_width() < whole / 1.5


def test_the_download_is_the_graph(browser, page, tmp_path):
    browser.open(page)
    address = browser.find("a[download]").get_attribute("href")
    (tmp_path / "graph.dot").write_bytes(base64.b64decode(address.split(",")[1]))
    assert read(tmp_path / "graph.dot") == DAG


def test_names_stay_text(browser, tmp_path):
    Dag([[1], []], names=[HOSTILE, "b"]).write(tmp_path / "named.html")
    browser.open(tmp_path / "named.html")
    browser.mouse("mouseMoved", *browser.middle("[data-name=vertex-1]"))
    browser.wait_for_a_frame()
    assert browser.find(".pointed").text == f"Vertex {HOSTILE}"


def test_a_lessons_words_stay_text(browser, lesson):
    quoted = json.dumps(HOSTILE)
    browser.open(lesson(text=f"title = {quoted}\n[[page]]\ntext = {quoted}\nanswer = {quoted}"))
    browser.find("summary").click()
    assert browser.driver.title == HOSTILE
    assert browser.text.count(HOSTILE) == 3


def test_an_answer_is_hidden_until_it_is_asked_for(browser, lesson):
    browser.open(lesson())
    assert "Secretly" not in browser.text
    browser.find("summary").click()
    assert "Secretly not" in browser.text


def test_a_handout_without_answers_holds_no_trace_of_them(lesson):
    content = lesson("--no-answers").read_text("utf-8")
    assert "Secretly" not in content
    assert "<details" not in content


def test_the_speakers_notes_are_not_handed_out(lesson):
    assert "For the speaker" not in lesson().read_text("utf-8")


def test_an_animation_steps_by_keys_and_by_touch(browser, lesson):
    browser.open(lesson(), phone=True)
    browser.driver.execute_script("document.getElementById('page-2').scrollIntoView()")
    ActionChains(browser.driver).send_keys(Keys.RIGHT * 3, Keys.LEFT).perform()
    assert "Step 3 of 10" in browser.text
    browser.touch([browser.middle("[title='One step forward']")])
    assert "Step 4 of 10" in browser.text
    assert browser.box(".animation .graph svg")["height"] > 100


def test_the_course_is_under_five_megabytes_and_fits_a_phone(browser, tmp_path, cli):
    assert cli("convert course -o", tmp_path / "course.html")[0] == 0
    assert (tmp_path / "course.html").stat().st_size < 5_000_000
    browser.open(tmp_path / "course.html", phone=True)
    run = browser.driver.execute_script
    assert run("return document.documentElement.scrollWidth") == 380
    assert (
        run("return [...document.querySelectorAll('figure')].filter(e => !e.querySelector('svg *')).length")
        == 0
    )
