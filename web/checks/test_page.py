"""Each flow of the page, in a real browser."""

import json
import shlex
import subprocess
from urllib.parse import parse_qsl, urlencode

import pytest
from playwright.sync_api import expect

import regex_equiv as rx
from regex_equiv.dialects import DIALECT_NAMES, DIALECTS
from tests.support.command import run

from .browsing import WEB, browser_and_address

MARKUP = '<img src=x onerror="hit=1"></textarea></svg><script>hit=1</script>&amp;'
HARD = {"left": "[ab]*a(?:[ab]{2}){12}", "right": "[ab]*(?<=a[ab]{24})"}
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def site():
    with browser_and_address() as found:
        yield found


@pytest.fixture(scope="module")
def tab(site):
    browser, address = site
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    page, faults = context.new_page(), []
    context.on(
        "request", lambda request: request.url.startswith(address) or faults.append(request.url)
    )
    page.on("pageerror", faults.append)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.goto(address)
    return page, faults


@pytest.fixture
def page(tab):
    """No flow may ask another site for anything, or raise an error."""
    page, faults = tab
    yield page
    found, faults[:] = list(faults), []
    assert found == []


def settled(page):
    expect(page.locator("#result")).to_have_attribute("aria-busy", "false")
    return page.get_by_role("status")


def visit(page, **state):
    follow = """hash => new Promise(done => {
        history.replaceState(null, "", "#-");
        addEventListener("hashchange", () => done(), { once: true });
        location.hash = hash;
    })"""
    page.evaluate(follow, urlencode(state))
    return settled(page)


def unfold(page, name):
    if page.locator(f"#{name}").get_attribute("open") is None:
        page.locator(f"#{name} summary").click()


def assert_accessible(page, width):
    if page.evaluate("typeof axe") == "undefined":
        page.evaluate((WEB / "node_modules/axe-core/axe.min.js").read_text(encoding="utf-8"))
    findings = page.evaluate("axe.run()")["violations"]
    assert [(finding["id"], finding["nodes"][0]["html"]) for finding in findings] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_loading_shows_progress_and_then_an_example(site):
    browser, address = site
    page = browser.new_page()
    page.goto(address)
    expect(page.get_by_role("status")).to_contain_text("Loading")
    page.wait_for_function("() => document.querySelector('progress').value > 0.99")
    expect(settled(page)).to_contain_text("Different")
    expect(page.locator("footer")).to_contain_text("Python 3.14")
    page.close()


def test_a_missing_file_is_reported(site):
    browser, address = site
    page = browser.new_page()
    page.context.route("**/checker.zip", lambda route: route.fulfill(status=404))
    page.goto(address)
    expect(page.get_by_role("status")).to_contain_text("404")
    page.close()


def test_the_verdict_comes_as_they_type(page):
    expect(visit(page, left="a+", right="a")).to_contain_text("Different")
    page.get_by_label("Right pattern").press("End")
    page.keyboard.type("a*")
    expect(settled(page)).to_contain_text("Equivalent")


@pytest.mark.parametrize("dialect", DIALECT_NAMES)
def test_every_dialect(page, dialect):
    left, right = map(DIALECTS[dialect].format_pattern, ("(a|b)*", "(a*b*)*"))
    expect(visit(page, left=left, right=right, dialect=dialect)).to_contain_text("Equivalent")


def test_the_question_in_the_users_terms(page):
    visit(page, left="(a)|ab", right="ab|(a)")
    verdicts = {"I validate a whole string": "Equivalent", "I search": "Equivalent"}
    for label, verdict in (verdicts | {"I extract groups": "Different"}).items():
        page.get_by_label(label).check()
        expect(settled(page)).to_contain_text(verdict)
    left, right = page.locator("#sides .side").all()
    expect(left.locator("tr")).to_have_text(["Matcha0..1", "Group 1a0..1"])
    expect(right.locator("tr")).to_have_text(["Matchab0..2", "Group 1took no part"])
    page.get_by_label("I list all matches").check()
    expect(page.locator("#question")).to_contain_text("finditer")


def test_replacing_compares_the_output(page):
    visit(page, left=r"\d", right=r"\d+", text="a12")
    expect(page.get_by_label("Left replacement")).to_be_hidden()
    page.get_by_label("I replace").check()
    expect(page.locator("#question")).to_contain_text("finditer, same output")
    expect(settled(page).locator("h2")).to_have_text("Equivalent")
    page.get_by_label("Left replacement").fill("x")
    page.get_by_label("Right replacement").fill("x")
    expect(page.locator("#sides .output")).to_have_text(["Output xx", "Output x"])
    expect(page.locator("#sides .output mark")).to_have_text(["x", ""])
    expect(page.locator("#tried .output")).to_have_text(["Output axx", "Output ax"])
    expect(page.locator("#command")).to_contain_text("--replace=x")
    page.wait_for_url("**/*replace=x*")
    page.get_by_label("Right replacement").fill(r"a\1")
    expect(page.get_by_role("status").locator("h2")).to_have_text("Error in the right replacement")
    expect(page.locator("#right_replace-mirror mark")).to_have_text("\\")


def test_a_link_with_a_template_asks_about_the_output(page):
    visit(page, left="a", right="a", left_replace=MARKUP, right_replace="")
    expect(page.get_by_label("I replace")).to_be_checked()
    expect(page.locator("#sides .output").last).to_have_text("Output the empty string")
    assert page.locator("#sides img").count() == 0


def test_each_side_has_its_dialect_and_flags(page):
    visit(page, left="^a$", right="^a$", mode="search")
    page.get_by_label("Right dialect").select_option("javascript")
    expect(settled(page).locator(".unseen")).to_have_text("\\n")
    page.get_by_label("Left flags").fill("i")
    expect(settled(page).locator(".witness")).to_have_text("A")


def test_the_relation_the_notes_and_an_option(page):
    expect(visit(page, left=r"\d", right="[0-9]")).to_contain_text("ARABIC-INDIC DIGIT ZERO")
    expect(page.locator("#regions .string")).to_have_text(["٠", "0"])
    expect(page.locator("#notes")).to_contain_text("ASCII input only")
    unfold(page, "options")
    page.get_by_label("ASCII input only").check()
    expect(settled(page)).to_contain_text("Equivalent")


@pytest.mark.parametrize(
    ("right", "dialect"), [("😀[z-a]", "python"), ("/😀[z-a]/u", "javascript")]
)
def test_an_error_is_marked_in_place(page, right, dialect):
    expect(visit(page, left="a", right=right, dialect=dialect)).to_contain_text("right pattern")
    expect(page.locator("#right-mirror mark")).to_have_text("z")
    expect(page.locator("#right")).to_have_attribute("aria-invalid", "true")


@pytest.mark.parametrize(
    "state",
    [{"dialect": "perl"}, {"mode": "x"}, {"flags": "9"}, {"left_file": "!a"}, {"groups": "7"}],
)
def test_a_bad_link_is_an_error_and_no_verdict(page, state):
    expect(visit(page, left="a", right="a", **state)).to_contain_text("Error")
    expect(page.get_by_role("status")).not_to_contain_text("stopped")


@pytest.mark.parametrize(
    ("state", "control"),
    [
        ({"left": "a*", "right": "b*", "mode": "search"}, "“also where”"),
        ({"left": "é|a", "right": "a", "ascii": "1"}, "untick “ASCII input only”"),
        ({"left": "(a)(b)", "right": "(a)b", "same": "groups"}, "“Only these groups”: 1"),
        ({"left": "a", "right": "a", "replace": "x", "mode": "match"}, "“How it is applied”"),
    ],
)
def test_messages_name_the_pages_controls(page, state, control):
    visit(page, **state)
    expect(page.locator("#result")).to_contain_text(control)


def test_trying_a_string(page):
    visit(page, left="a+", right="b", mode="finditer", same="spans")
    page.get_by_label("Try a string on both").fill("aa😀a")
    left, right = page.locator("#tried .side").nth(0), page.locator("#tried .side").nth(1)
    expect(left.locator("mark")).to_have_text(["aa", "a"])
    expect(right).to_contain_text("does not match")


def test_for_courses(page, tmp_path):
    rx.to_nfa("(a+b)*abb", dialect="textbook").save(tmp_path / "answer.jff")
    visit(page, left="(a*b*)*abb", right="a", dialect="textbook")
    dropped = page.evaluate_handle(
        """text => {
            const data = new DataTransfer();
            data.items.add(new File([text], "answer.jff"));
            return data;
        }""",
        (tmp_path / "answer.jff").read_text(),
    )
    page.dispatch_event("#right-box", "drop", {"dataTransfer": dropped})
    expect(page.get_by_role("status")).to_contain_text("Equivalent")
    unfold(page, "automata")
    unfold(page, "derivatives")
    expect(page.locator("figcaption")).to_have_text(["Left: 4 states", "Right: 4 states"])
    expect(page.locator(".drawing svg .node")).to_have_count(8)
    expect(page.locator("#pairs")).to_contain_text("1. (a*b*)*abb")
    command = shlex.split(page.locator("#command").inner_text())
    assert run(*command[1:], cwd=tmp_path).returncode == 0
    page.get_by_role("button", name="Remove").click()
    expect(settled(page)).to_contain_text("Different")


def test_the_link_and_the_command(page, site):
    state = {"left": "-a'+\r", "right": "/b&c=/i", "right_dialect": "javascript", "same": "spans"}
    verdict = visit(page, **state, within="[^x]*").inner_text()
    page.get_by_role("button", name="Copy command").click()
    command = page.evaluate("navigator.clipboard.readText()")
    script = f'regex-equiv() {{ printf "%s\\0" "$@"; }}; {command}'
    words = subprocess.check_output(["bash", "-c", script]).decode().split("\0")[:-1]
    found = json.loads(run(words[0], "--json", *words[1:]).stdout)
    assert (found["right_flags"], found["within"], found["same"]) == ("i", "[^x]*", "spans")
    assert found["counterexample"] in verdict
    page.get_by_role("button", name="Copy link").click()
    link = page.evaluate("navigator.clipboard.readText()")
    assert state.items() <= dict(parse_qsl(link.partition("#")[2])).items()
    other = site[0].new_page()
    other.goto(link)
    assert settled(other).inner_text() == verdict
    other.close()


def test_the_examples(page):
    verdicts = []
    for link in page.locator("#examples a").all():
        state = dict(parse_qsl(link.get_attribute("href")[1:]))
        link.click()
        expect(page.locator("#left")).to_have_value(state["left"])
        verdicts.append(settled(page).locator("h2").inner_text())
    assert verdicts == ["Different", "Equivalent", *["Different"] * 4, "Equivalent"]


def test_markup_stays_text(page):
    visit(page, left="a", right="b", text=MARKUP)
    page.get_by_label("Left pattern").fill(MARKUP)
    expect(page.locator("#regions")).to_contain_text("<script>hit=1</script>&amp;")
    for key in ("left", "flags", "dialect", "groups", "within", "left_name"):
        visit(page, **{"left": "a", "right": "(", key: MARKUP})
    visit(page, left="[<>&\"']", right="<b>")
    unfold(page, "automata")
    expect(page.locator(".drawing text", has_text="<").first).to_be_visible()
    expect(page.locator("main img, main script, main foreignObject, .drawing a")).to_have_count(0)
    assert page.evaluate("typeof hit") == "undefined"


def test_a_hard_pair_is_replaced_by_an_easy_one(page):
    expect(visit(page, **HARD, mode="finditer", same="spans")).to_contain_text("Working")
    page.get_by_label("Left pattern").fill("a+")
    page.get_by_label("Right pattern").fill("aa*")
    # The hard pair would have 30 s.
    expect(page.get_by_role("status")).to_contain_text("Equivalent", timeout=10_000)


def test_by_keyboard(page):
    visit(page, left="^a", right="a")
    page.get_by_label("Right pattern").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect(page.get_by_label("I search")).to_be_checked()
    expect(settled(page)).to_contain_text("Different")


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("width", [320, 1200])
def test_accessible_and_no_wider_than_the_screen(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    for right in ("(a) [0-9]{3}" + "b" * 9, "(" + "a" * 200):
        visit(page, left=r"(a) \d{3}b{9}", right=right, same="groups", text="a 123" + "b" * 99)
        if right.endswith("b"):
            for name in ("options", "automata", "derivatives"):
                unfold(page, name)
            expect(page.locator("figcaption").first).to_contain_text("16 states")
        assert_accessible(page, width)


def test_each_sides_matching_time_is_shown_beside_the_verdict(page):
    status = visit(page, left="[a-z]+(?:-[a-z]+)*-?", right="(?:[a-z]+-?)+")
    expect(status).to_contain_text("Equivalent")
    left, right = (page.locator("#times .side").nth(index) for index in (0, 1))
    expect(left).to_have_text("Left matching time: linear")
    expect(right).to_contain_text("Right matching time: exponential")
    expect(right).to_contain_text("Slow input: 'a' * n + '0'")
    expect(right.locator("u.inner")).to_have_text("[a-z]+")
    expect(page.locator("#notes")).to_contain_text("The right pattern is slower")


def search_for_faster(page, side="left"):
    page.get_by_role("button", name=f"Find a faster {side} pattern").press("Enter")
    return page.locator(".advice:focus")


def test_a_faster_pattern_is_found_copied_and_used_by_keyboard(page):
    slow, fast = r"/^\d+\.?\d*$/m", r"/^\d+(?:\.\d*)?$/m"
    visit(page, left=slow, right=slow, dialect="javascript", replace="$&")
    advice = search_for_faster(page, "right")
    expect(advice).to_contain_text("Linear instead of polynomial, n^2")
    expect(advice).to_contain_text("finditer, same groups")
    expect(advice.locator(".edits")).to_contain_text(r"At 5, \.?\d* becomes (?:\.\d*)?: ")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.evaluate("navigator.clipboard.readText()") == fast
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#right:focus")).to_have_value(fast)
    expect(settled(page)).to_contain_text("Equivalent")
    expect(page.locator(".advice")).to_have_text(["Find a faster left pattern"])


def test_a_rewrite_for_a_weaker_question_names_the_control(page):
    visit(page, left="/<[^>]*>/i", right="a", dialect="javascript", mode="search", groups="0")
    advice = search_for_faster(page)
    expect(advice).to_contain_text("No faster pattern was found for this question. Tried")
    expect(advice).to_contain_text("“What must agree” to “whether it matches”")
    expect(advice.locator(".suggestion")).to_have_text("/<[^><]*>/i")
    page.get_by_label("What must agree").select_option("strings")
    assert page.locator(".rewrite").count() == 0
    expect(page.locator("#question")).to_contain_text("search, same strings")
    page.get_by_label("Only these groups").fill("0")
    expect(page.get_by_label("What must agree")).to_have_value("groups")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_rewrite_is_accessible_and_stays_text(page, scheme):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": 320, "height": 800})
    visit(page, left=rf"(\w+\s?)+{MARKUP}", right="a", same="groups")
    advice = search_for_faster(page)
    expect(advice.locator(".suggestion")).to_contain_text(MARKUP)
    expect(advice.locator(".notes")).to_contain_text("Python 3.11")
    assert_accessible(page, 320)


def test_a_change_ends_the_search(page):
    visit(page, left="<!--.*?-->", right="a", mode="search", same="spans")
    expect(search_for_faster(page)).to_contain_text("Searching")
    page.get_by_label("Left pattern").fill("a")
    expect(settled(page)).to_contain_text("Equivalent")
    expect(page.locator("#times .side.yes")).to_have_count(2)
    expect(page.locator(".advice")).to_have_count(0)


def test_matching_time_is_left_out_where_no_engine_backtracks(page):
    visit(page, left=f"(?:{MARKUP})+b", right="a", mode="search")
    expect(page.locator("#times")).to_contain_text(f"(?:{MARKUP})+b")
    visit(page, left="a*", right="(a*)*", dialect="textbook")
    expect(page.locator("#times")).to_be_empty()
