"""Drives the report in headless Chromium."""

from itertools import combinations

import pytest
from marked_results import result
from playwright.sync_api import expect

from scripts.browser import chromium
from spacy_companyner.formats.outputs import report

NEWS = (
    "Talbau kauft zu\n\nDie [Talbau AG||K-1] kauft [Orvex]. 😀 Nun wächst [Talbau|Talbau AG|K-1].",
    "[Müller Bau] beliefert [TB|Talbau AG|K-1].",
    "[Orvex] baut, [Orvex] plant, [Orvex] zahlt und [Orvex] wächst.",
    "[Talbau AG||K-1] zieht um.",
    "Es regnet.",
)


@pytest.fixture(scope="module")
def browser(needs_chromium):
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report. Any error, refusal by the page's policy, dialog or further request fails the test."""
    page, path = browser.new_page(offline=True), tmp_path / "report.html"
    events = []
    for kind in ("pageerror", "console", "dialog"):
        page.on(kind, lambda event: events.append(event))
    page.on("request", lambda request: request.url.startswith(path.as_uri()) or events.append(request))

    def show(results):
        written = report.Report("de")
        for number, each in enumerate(results):
            written.add(result(each, f"d{number}") if isinstance(each, str) else each)
        written.write(path)
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert events == []


def ranked(page):
    return page.locator("#ranking .name")


def test_ranking(show):
    page = show(NEWS)
    expect(page.locator("#totals span")).to_have_text(["5 documents", "3 companies", "10 mentions", "1 on your list"])
    expect(ranked(page)).to_have_text(["Talbau AG", "Orvex", "Müller Bau"])
    expect(page.locator("#ranking .number")).to_have_text(["3", "4", "2", "5", "1", "1"])
    expect(page.locator("#ranking .star")).to_have_attribute("title", "On your list K-1")
    page.get_by_role("button", name="Mentions").click()
    expect(ranked(page)).to_have_text(["Orvex", "Talbau AG", "Müller Bau"])
    page.get_by_label("On your list").check()
    expect(ranked(page)).to_have_text(["Talbau AG"])


def test_search(show):
    page = show(NEWS)
    cases = {"ORV": ["Orvex"], "bau mueller": ["Müller Bau"], "k-1": ["Talbau AG"], "tb": ["Talbau AG"], "(*": []}
    for typed, names in cases.items():
        page.fill("#search", typed)
        expect(ranked(page)).to_have_text(names)
    page.fill("#search", "muller")
    expect(page.locator(".node text")).to_have_text(["Talbau AG", "Müller Bau"])
    page.press("#search", "Enter")
    expect(page.locator("h2 .name")).to_have_text("Müller Bau")


def test_from_the_graph_to_the_sentences_and_back(show):
    page = show(NEWS)
    expect(page.locator(".link")).to_have_count(2)
    page.click(".node.own circle")
    expect(page.locator("mark")).to_have_text(["Talbau AG", "Talbau", "TB", "Talbau AG"])
    expect(page.locator(".sentence h4").first).to_have_text("Talbau kauft zud0")
    expect(page.locator(".reasons li").first).to_have_text("90%known company")
    page.locator(".partners .row", has_text="Orvex").click()
    expect(page.locator(".text")).to_have_text(["Die Talbau AG kauft Orvex."])
    page.click(".text .partner")
    expect(page.locator("mark")).to_have_text(["Orvex"] * 5)
    page.go_back()
    expect(page.locator("h3")).to_contain_text("1 sentence with Orvex")


def test_markup_stays_text(show):
    name, more = "</script><script>alert(1)</script>", "<!--<script> <img src=x> &amp; $data"
    page = show([result(f"{more} [{name}||<b>] und [Orvex] \ud800", id="<i>")])
    expect(ranked(page).first).to_have_text(name)
    ranked(page).first.click()
    expect(page.locator(".text")).to_have_text(f"{more} {name} und Orvex ?")
    expect(page.locator("h2 .tag")).to_contain_text("<b>")
    expect(page.locator("h4 code")).to_have_text("<i>")
    assert page.locator("script").count() == 2


@pytest.mark.parametrize("documents", [[], ["Es regnet."]])
def test_no_companies(show, documents):
    expect(show(documents).locator("main .note")).to_have_text("No company was found.")


def test_ten_thousand_documents_are_built_a_page_at_a_time(show):
    page = show(f"[Talbau] und [Werk {i % 3000}] beliefern [Werk {i % 41}]." for i in range(10_000))
    expect(page.locator("#matches")).to_have_text("3,001 companies")
    boxes = page.eval_on_selector_all(".node text", "all => all.map(each => each.getBoundingClientRect().toJSON())")
    assert len(boxes) > 20
    for a, b in combinations(boxes, 2):
        assert a["right"] <= b["left"] or b["right"] <= a["left"] or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]
    ranked(page).first.click()
    expect(page.locator("h3")).to_have_text("10,000 sentences")
    assert page.locator("*").count() < 3000
    page.locator("main").evaluate("pane => pane.scrollTo(0, pane.scrollHeight)")
    expect(page.locator(".sentence").nth(150)).to_be_attached()
    page.fill("#search", "werk 2999")
    expect(ranked(page)).to_have_text(["Werk 2999"])


def test_past_the_limit_the_commonest_company_is_cut_and_says_so(show, monkeypatch):
    monkeypatch.setattr(report, "MOST_SENTENCES", 6)
    page = show(["[Orvex] baut."] * 2 + ["[Talbau] baut."] * 20 + ["[Talbau] kauft [Orvex]."])
    ranked(page).first.click()
    expect(page.locator("#sentences .note")).to_contain_text("holds 4 of the 21 mentions")
    expect(page.locator(".text").last).to_have_text("Talbau kauft Orvex.")


def test_a_missing_browser_names_the_remedy(monkeypatch):
    monkeypatch.setenv("CHROMIUM", "no-such-browser")
    with pytest.raises(FileNotFoundError, match="apt-get install chromium"), chromium():
        pass
