"""Drives the report in headless Chromium."""

import csv
from itertools import combinations

import pytest
from marked_results import result
from playwright.sync_api import expect

from scripts.browser import chromium
from scripts.report_picture import FIND
from spacy_companyner.cli import main
from spacy_companyner.corpus.digest import Digest, Run
from spacy_companyner.corrections import Correction
from spacy_companyner.formats.outputs import report
from spacy_companyner.names.entry import Entry
from spacy_companyner.text.mention import LinkedEvent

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

    def show(results, entries=(), run=None, at=""):
        digest = Digest("de", entries)
        digest.run = run or Run()
        for number, each in enumerate(results):
            digest.add(result(each, f"d{number}") if isinstance(each, str) else each)
        report.write_report(digest, path)
        page.goto("about:blank")
        page.goto(path.as_uri() + at)
        return page

    yield show
    page.close()
    assert events == []


def ranked(page):
    return page.locator("#ranking .name")


def assert_labels_stand_apart(page):
    boxes = page.eval_on_selector_all(".node text", "all => all.map(each => each.getBoundingClientRect().toJSON())")
    assert len(boxes) > 5
    for a, b in combinations(boxes, 2):
        assert a["right"] <= b["left"] or b["right"] <= a["left"] or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]


def saved_corrections(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save corrections").click()
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_ranking(show):
    page = show(NEWS)
    expect(page.locator("#totals span")).to_have_text(
        ["5 documents", "3 companies", "10 mentions", "1 of 1 on your list"]
    )
    expect(ranked(page)).to_have_text(["Talbau AG", "Orvex", "Müller Bau"])
    expect(page.locator("#ranking .number")).to_have_text(["3", "3", "4", "2", "2", "5", "1", "1", "1"])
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
    expect(page.locator(".reasons li").first).to_contain_text("90%known company")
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
    assert page.locator(".node").count() > 20
    assert_labels_stand_apart(page)
    ranked(page).first.click()
    expect(page.locator("h3")).to_have_text("10,000 sentences")
    assert page.locator("*").count() < 4000
    page.locator("main").evaluate("pane => pane.scrollTo(0, pane.scrollHeight)")
    expect(page.locator(".sentence").nth(150)).to_be_attached()
    page.fill("#search", "werk 2999")
    expect(ranked(page)).to_have_text(["Werk 2999"])


def test_past_the_limit_the_commonest_company_is_cut_and_says_so(show, monkeypatch):
    monkeypatch.setattr(report, "MOST_SENTENCES", 6)
    page = show(["[Orvex] baut."] * 2 + [f"[Talbau] baut {i} Werke." for i in range(20)] + ["[Talbau] kauft [Orvex]."])
    ranked(page).first.click()
    expect(page.locator("#sentences .note")).to_contain_text("holds 4 of the 21 mentions")
    expect(page.locator(".text").last).to_have_text("Talbau kauft Orvex.")


def test_the_listed_companies_that_were_not_mentioned(show):
    entries = [
        Entry("Talbau AG", "K-1"),
        Entry("Stillwerk GmbH", "K-2"),
        Entry("Stillwerk", "K-2"),
        Entry("Ruhland KG"),
    ]
    page = show(NEWS, entries)
    page.get_by_role("link", name="1 of 3 on your list").click()
    expect(page.locator("#unmentioned .name")).to_have_text(["Stillwerk GmbH", "Ruhland KG"])
    page.get_by_role("link", name="Ruhland KG").click()
    expect(page.locator("main")).to_contain_text("Not mentioned in these documents")


def test_a_sentence_leads_to_its_document(show, tmp_path):
    file = tmp_path / "a b#1.txt"
    unsafe = [
        "javascript:alert(1)",
        " JavaScript:1",
        "data:text/html,x",
        "file://host/x",
        "file:////host/x",
        "//host/x",
    ]
    places = [{"url": "https://example.org/a?b=1", "date": "2026-03-02"}, {"file": str(file), "date": "2026-03-09"}]
    places += [{"url": each} for each in unsafe]
    page = show([result(f"[Talbau] baut {i} Werke.", f"d{i}")._replace(**each) for i, each in enumerate(places)])
    ranked(page).first.click()
    expect(page.locator("h4 time")).to_have_text(["2026-03-09", "2026-03-02"])
    assert page.eval_on_selector_all("h4 a", "all => all.map(a => a.href)") == [file.as_uri(), places[0]["url"]]


@pytest.mark.parametrize("name", ["Talbau AG", "Müller Bau"])
def test_a_bookmark_outlives_the_ranking(show, name):
    page = show(NEWS)
    ranked(page).get_by_text(name).click()
    expect(page).to_have_title(f"{name} · Company report")
    bookmark = page.evaluate("location.hash")
    show([*(f"[Zenit] kauft [Aldor] zum {i}. Mal." for i in range(5)), *NEWS], at=bookmark)
    expect(page.locator("h2 .name")).to_have_text(name)
    show(["[Zenit] baut."], at=bookmark)
    expect(page.locator("main")).to_contain_text("not in this report")


def test_each_view_has_its_own_title(show):
    page, titles = show(NEWS), set()
    for place in ("overview", "list", "confirm", "run", "company/name:Orvex", "company/name:Orvex/id:K-1"):
        page.evaluate("place => new Promise(done => { onhashchange = () => done(); location.hash = place })", place)
        titles.add(page.title())
    assert len(titles) == 6


def test_it_says_what_was_run_and_what_could_not_be_read(show):
    page = show(NEWS, run=Run("2026-03-09 07:00", [("Documents from", "news/")], ["scan.pdf has no text."]))
    expect(page.locator("header")).to_contain_text("Made on 2026-03-09 07:00")
    page.get_by_role("link", name="1 unreadable").click()
    expect(page.locator("#unreadable .item")).to_have_text("scan.pdf has no text.")
    expect(page.locator("main")).to_contain_text("news/")


def test_a_view_points_to_rows_that_may_be_the_same_company(show):
    page = show(["[Talbau AG] baut.", "[Talbau GmbH] plant.", "[Talbau] zahlt.", "[Talbauer] ruht.", "[Orvex] wächst."])
    ranked(page).get_by_text("Talbau", exact=True).click()
    expect(page.locator(".alike .name")).to_have_text(["Talbau AG", "Talbau GmbH"])
    page.locator(".alike a").first.click()
    expect(page.locator(".alike .name")).to_have_text(["Talbau"])


def test_an_owner_and_its_subsidiary_point_to_each_other(show):
    found = result("[Orvex] baut.")
    found = found._replace(mentions=(found.mentions[0]._replace(parent_id="K-1"),))
    page = show([found], [Entry("Talbau AG", "K-1")], at="#company/id:K-1")
    page.locator(".owned a").click()
    expect(page.locator(".owners .name")).to_have_text("Talbau AG")


def test_namesakes_are_told_apart_and_counted_as_on_the_list(show):
    news = ["[Talbau AG||K-1] baut.", "[Talbau AG||K-2] plant.", "[Talbau AG||K-1,K-2] zahlt."]
    page = show(news, [Entry("Talbau AG", "K-1"), Entry("Talbau AG", "K-2")])
    expect(page.locator("#totals")).to_contain_text("2 of 2 on your list")
    assert sorted(page.locator("#ranking .distinction").all_inner_texts()) == ["K-1", "K-1 or K-2?", "K-2"]


def test_with_the_box_ticked_the_graph_is_of_the_list(show):
    page = show([*NEWS, "[Talbau AG||K-1] verklagt [Zenit||K-2]."])
    page.get_by_label("On your list").check()
    expect(page.locator(".node text")).to_have_text(["Talbau AG", "Zenit"])


LONG = [f"[Talbau||K-1] beliefert [Werk {i}]." for i in range(350)]


@pytest.mark.parametrize("width", [1280, 390])
def test_back_keeps_the_scroll_position(show, width):
    page = show(LONG, at="#company/id:K-1")
    page.set_viewport_size({"width": width, "height": 700})
    page.locator("#sentences .more").scroll_into_view_if_needed()
    link = page.locator(".text a").get_by_text("Werk 170", exact=True)
    link.scroll_into_view_if_needed()
    top = link.bounding_box()["y"]
    link.click()
    expect(page.locator("h2 .name")).to_have_text("Werk 170")
    page.go_back()
    expect(link).to_be_in_viewport()
    assert link.bounding_box()["y"] == pytest.approx(top, abs=2)


def test_back_from_another_page_keeps_the_box_and_its_filter_together(show):
    page = show(NEWS)
    page.get_by_label("On your list").check()
    page.goto("about:blank")
    page.go_back()
    expect(page.get_by_label("On your list")).to_be_checked()
    expect(ranked(page)).to_have_text(["Talbau AG"])


def test_on_a_phone_a_link_lands_on_the_company_s_name(show):
    page = show([f"[Talbau] beliefert [Orvex] zum {i}. Mal." for i in range(60)], at="#company/name:Talbau")
    page.set_viewport_size({"width": 390, "height": 700})
    page.locator(".text a").nth(30).click()
    expect(page.locator("h2 .name")).to_have_text("Orvex")
    expect(page.locator("h2")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_keyboard_reaches_the_chosen_company_at_once(show):
    page = show(LONG)
    page.get_by_role("button", name="Mentions").focus()
    for key in ("Tab", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("h2 .name")).to_have_text("Werk 0")
    expect(page.locator("h2")).to_be_focused()
    page.get_by_role("button", name="Mentions").focus()
    for key in ("Tab", "Tab"):
        page.keyboard.press(key)
    expect(page.locator("main :focus")).to_have_count(1)


def test_search_goes_by_words_and_knows_the_list_s_aliases(show):
    news = [f"[Cambridge Analytica] und [Genmab] melden {i}." for i in range(3)]
    news += ["[GE] baut.", "[Johnson & Johnson] plant.", "[Ørsted] zahlt.", "[Talbau AG||K-1] ruht."]
    page = show(
        news, [Entry("Talbau AG", "K-1", ("Der Bauriese",)), Entry("Stillwerk GmbH", "K-2", former=("Altwerk",))]
    )
    cases = {
        "GE": ["GE", "Genmab"],
        "Johnson and": ["Johnson & Johnson"],
        "Johnson and Johnson": ["Johnson & Johnson"],
        "orsted": ["Ørsted"],
        "bridge": ["Cambridge Analytica"],
        "bauriese": ["Talbau AG"],
        "altwerk": ["Stillwerk GmbH"],
    }
    for typed, names in cases.items():
        page.fill("#search", typed)
        expect(ranked(page)).to_have_text(names)


def test_a_right_to_left_sentence_starts_at_the_right(show):
    page = show(["[Talbau] רכשה השבוע את החברה [Orvex] תמורת מיליון"], at="#company/name:Talbau")
    assert page.locator("mark").bounding_box()["x"] > page.locator(".text a").bounding_box()["x"]


def test_printing_gives_all_sentences(show):
    page = show(LONG, at="#company/id:K-1")
    expect(page.locator(".sentence")).to_have_count(100)
    page.pdf()
    expect(page.locator(".sentence")).to_have_count(len(LONG))


@pytest.mark.parametrize("width", [1320, 1000, 390])
def test_long_labels_do_not_overlap(show, width):
    names = [f"WESTMARK WÄRMEWERKE NUMMER {i} GMBH" for i in range(14)]
    page = show([f"[Talbau] beliefert [{a}] und [{b}]." for a, b in zip(names, names[3:], strict=False)])
    page.set_viewport_size({"width": width, "height": 700})
    page.reload()
    assert_labels_stand_apart(page)
    ranked(page).first.click()
    expect(page.locator("h2 .name")).to_have_text("Talbau")
    assert_labels_stand_apart(page)


@pytest.mark.parametrize(
    ("last", "bars"),
    [
        ("2026-03-09", ["2026-03-03: 1 mention", "2026-03-04: 2 mentions", "2026-03-09: 1 mention"]),
        ("2026-09-09", ["2026-03-02: 3 mentions", "2026-09-07: 1 mention"]),
        ("2028-09-09", ["2026-03: 3 mentions", "2028-09: 1 mention"]),
    ],
)
def test_mentions_over_time(show, last, bars):
    dates = ["2026-03-03", "2026-03-04", "2026-03-04", last, ""]
    page = show([result(f"[Talbau] baut {i}.")._replace(date=date) for i, date in enumerate(dates)])
    ranked(page).first.click()
    expect(page.locator(".chart rect")).to_have_text(bars)
    expect(page.locator(".chart")).to_contain_text("1 with no date")


def test_a_footer_does_not_lead_the_ranking(show):
    news = [f"[{name}] meldet Zahlen für das Werk {i}. Die App gibt es bei [Apfel]." for i, name in enumerate("AABC")]
    page = show(news)
    expect(ranked(page).first).to_have_text("A")
    expect(page.locator("#ranking .row", has_text="Apfel").locator(".number")).to_have_text(["1", "4", "4"])


def test_corrections_are_saved_with_those_of_the_run(show):
    earlier = Correction("=Alt", "drop", notes=(("who", 'Ina "B"'),))
    page = show(NEWS, [Entry("Talbau AG", "K-1"), Entry("Stillwerk GmbH", "K-2")], Run(corrections=[earlier]))
    ranked(page).get_by_text("Talbau AG").click()
    page.locator(".sentence", has_text="TB").get_by_role("button", name="not this company").click()
    page.get_by_label("only in this document").check()
    ranked(page).get_by_text("Orvex").click()
    page.get_by_role("button", name="not a company").first.click()
    expect(page.locator(".decided")).to_have_text(["Orvex is not a company"] * 5)
    expect(page.locator(".reach").first).to_have_text("The name stands in 2 documents here.")
    page.get_by_role("button", name="undo").last.click()
    page.get_by_role("button", name="not a company").first.click()
    page.get_by_label("Only in documents with this word").first.fill("Fußball")
    ranked(page).get_by_text("Müller Bau").click()
    page.get_by_role("button", name="this is…").click()
    page.keyboard.type("stillw\n")
    assert saved_corrections(page) == [
        ["text", "action", "id", "when", "document", "who"],
        ["'=Alt", "drop", "", "", "", 'Ina "B"'],
        ["TB", "unlink", "K-1", "", "d1", ""],
        ["Orvex", "drop", "", "Fußball", "", ""],
        ["Müller Bau", "link", "K-2", "", "", ""],
    ]


def test_a_name_is_confirmed_with_one_click(show):
    news = ["[Tal-\nbau||K-1,K-2] baut.", "[TALBAU||K-1,K-2] plant.", "[Zenit||K-1,K-2] ruht."]
    page = show(news, [Entry("Talbau Nord AG", "K-1"), Entry("Talbau Süd AG", "K-2")])
    page.get_by_role("link", name="1 name to confirm").click()
    page.get_by_role("button", name="is Talbau Süd AG (K-2)").click()
    assert saved_corrections(page)[1:] == [["Talbau", "link", "K-2", "", ""]]


def test_leaving_with_unsaved_corrections_asks_first(show):
    page = show(NEWS, at="#company/name:Orvex")
    leave = "!dispatchEvent(new Event('beforeunload', {cancelable: true}))"
    page.get_by_role("button", name="not a company").first.click()
    assert page.evaluate(leave)
    saved_corrections(page)
    assert not page.evaluate(leave)


def test_the_sample_s_labels_do_not_overlap(browser, tmp_path):
    with pytest.raises(SystemExit):
        main([*FIND, "-o", str(path := tmp_path / "sample.html")])
    page = browser.new_page(viewport={"width": 1320, "height": 800})
    for place in ("#overview", "#company/id:K-1001"):
        page.goto("about:blank")
        page.goto(path.as_uri() + place)
        assert_labels_stand_apart(page)
    page.close()


def test_a_missing_browser_names_the_remedy(monkeypatch):
    monkeypatch.setenv("CHROMIUM", "no-such-browser")
    with pytest.raises(FileNotFoundError, match="apt-get install chromium"), chromium():
        pass


def test_events(show):
    bought, other, broke = (
        result(NEWS[0], "a"),
        result("[Orvex] lobt [Müller Bau].", "b"),
        result("[Velta] <b>pleite?", "c"),
    )
    tie = LinkedEvent("acquires", "fact", 0.9, *bought.mentions[:2], (31, 36), (17, 43))
    event = LinkedEvent("insolvency", "possible", 0.8, broke.mentions[0], None, (9, 15), (0, 16))
    page = show([bought._replace(events=(tie,)), other, broke._replace(events=(event,))])
    expect(page.locator(".link")).to_have_count(2)
    assert "Talbau AG acquires Orvex" in page.locator(".link.tied title").text_content()
    page.get_by_label("Narrow by type of event").select_option("insolvency")
    expect(ranked(page)).to_have_text(["Velta"])
    ranked(page).click()
    expect(page.locator("main section").first).to_have_class("events")
    expect(page.locator(".event .what")).to_contain_text("insolvencypossible")
    expect(page.locator(".event .text")).to_have_text("Velta <b>pleite?")
    expect(page.locator(".event .text b")).to_have_text("pleite")
    expect(show(NEWS).get_by_label("Narrow by type of event")).to_be_hidden()
