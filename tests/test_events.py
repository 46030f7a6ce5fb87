"""`company_events`: what it finds, what it leaves alone, and spaCy's contract."""

import pickle
from dataclasses import replace

import pytest
import spacy
from spacy.tokens import DocBin

from spacy_companyner import CompanyNerError
from spacy_companyner.events import features
from spacy_companyner.events.arguments import subject
from spacy_companyner.events.bounds import Sentences
from spacy_companyner.events.finder import EventFinder
from spacy_companyner.events.lexicon import Lexicon
from spacy_companyner.events.outline import Outline
from spacy_companyner.events.sentence import read_sentence
from spacy_companyner.lang import event_data
from spacy_companyner.models import bundled_events, event_languages

NAMES = ["Talbau", "Nordwerk", "Velta", "Moody's", "Reuters"]
TEXT = "Die Talbau AG ist insolvent. Nordwerk GmbH will die Velta AG übernehmen."
FOUND = ["insolvency fact Talbau AG", "acquires possible Nordwerk GmbH Velta AG"]


def pipeline(lang, names=NAMES, **config):
    """With the companies given, so that only events are tested."""
    nlp = spacy.blank(lang)
    nlp.add_pipe("company_ner").add_companies(names)
    nlp.add_pipe("company_events", config=config)
    return nlp


def told(doc):
    return [
        " ".join(
            [
                event["type"],
                event["status"],
                *(doc.text[slice(*event[side])] if event[side] else "-" for side in ("company", "other")),
            ]
        ).removesuffix(" -")
        for event in doc._.company_events
    ]


@pytest.fixture(scope="module")
def pipelines():
    return {lang: pipeline(lang) for lang in event_languages()}


@pytest.mark.parametrize(
    ("lang", "text", "expected"),
    [
        ("de", "Die Talbau-Pleite trifft auch Nordwerk.", ["insolvency fact Talbau"]),
        ("de", "Dem Baukonzern Talbau droht nun die Insolvenz.", ["insolvency possible Talbau"]),
        ("de", "Talbau konnte die Insolvenz abwenden.", ["insolvency denied Talbau"]),
        ("de", "Talbau baut in Kassel bis zum Sommer 300 Stellen ab.", ["layoffs fact Talbau"]),
        (
            "de",
            "Die Talbau-Tochter Velta ruft ihre Heizlüfter zurück.",
            ["owns fact Talbau Velta", "recall fact Velta"],
        ),
        ("de", "Velta wurde im Mai von Talbau gekauft.", ["acquires fact Talbau Velta"]),
        ("de", "Nordwerk hat Talbau auf 20 Millionen Euro verklagt.", ["legal fact Talbau"]),
        ("de", "Moody's stuft Talbau auf Ramsch herab.", ["downgrade fact Talbau"]),
        ("de", "Talbau übernimmt die Kosten der Feier.", []),
        ("de", "Viele Betriebe stehen vor der Pleite, schreibt ein Analyst von Nordwerk.", []),
        ("en", "Talbau and Nordwerk have agreed to merge, Reuters reported.", ["merges fact Talbau Nordwerk"]),
        ("en", "Velta, a unit of Talbau, was fined $3 million.", ["owns fact Talbau Velta", "legal fact Velta"]),
        ("en", "Talbau is in talks to buy Velta.", ["acquires possible Talbau Velta"]),
        ("en", "Velta is exploring a sale.", ["acquires possible - Velta"]),
        ("en", "Talbau acquires 80% stake in Velta", ["acquires fact Talbau Velta"]),
        ("en", "Talbau has completed its purchase of Harbour, which makes oars.", ["acquires fact Talbau Harbour"]),
        (
            "en",
            "Talbau supplies Nordwerk and China's Velta.",
            ["supplies fact Talbau Nordwerk", "supplies fact Talbau Velta"],
        ),
        ("en", "Harbour owner Talbau (NYSE: TB) rose.", ["owns fact Talbau Harbour"]),
        ("en", "Talbau fell after Nordwerk sued the brewer.", ["legal fact Talbau"]),
        ("en", "Talbau cut its forecast because of the economic slump.", ["profit_warning fact Talbau"]),
        ("en", "Talbau cut its oil price forecast.", []),
        ("en", "Talbau said that its chief marketing officer is leaving.", []),
        ("en", "Talbau Cuts Profit Forecast", ["profit_warning fact Talbau"]),
        ("en", "Nordwerk cut its price target on Talbau.", []),
        ("en", "Talbau was quiet. A local bakery filed for bankruptcy.", []),
        ("en", "", []),
    ],
)
def test_sentences(pipelines, lang, text, expected):
    assert told(pipelines[lang](text)) == expected


def test_an_event_is_a_plain_dict(pipelines):
    [event] = pipelines["de"]("Gestern meldete Talbau Insolvenz an.")._.company_events
    assert 0.5 < event.pop("confidence") <= 1
    assert event == {"type": "insolvency", "status": "fact", "company": [16, 22], "other": None, "trigger": [23, 32]}


@pytest.mark.parametrize(
    ("lang", "text", "sentence"),
    [
        ("en", "It rained. Mr. Roe left @ on Jan. 5 for good. Then it cleared.", "Mr. Roe left @ on Jan. 5 for good."),
        ("en", "Sales rose in 2019.@ said so.Others did not.", "Sales rose in 2019.@ said so."),
        ("de", "Überschrift\nAm 3. Mai kam @ zurück. Danach nicht.", "Am 3. Mai kam @ zurück."),
        ("de", "Es war einmal ein sehr langer Satz, den jemand mit der\nHand umbrach, sagt @\n\nEnde", None),
    ],
)
def test_sentence_bounds(lang, text, sentence):
    [(span, _)] = Sentences(event_data(lang)).around(text, [(text.index("@"), text.index("@") + 1)])
    assert text[slice(*span)] == (sentence or text.partition("\n\n")[0])


@pytest.mark.parametrize(
    ("text", "head", "how"),
    [
        ("@ plans to cut", "@", "plain"),
        ("Sales at the plant, built long ago, will cut", "sales", "plain"),
        ("It hired @, which has cut", "@", "relative"),
        ("It follows @'s cut", "@", "possessor"),
    ],
)
def test_the_subject_of_the_last_word(text, head, how):
    mentions = [(text.index("@"), text.index("@") + 1)] if "@" in text else []
    sentence = read_sentence(text, (0, len(text)), mentions, Lexicon(event_data("en")))
    outline = Outline(sentence)
    phrase, found = subject(outline, len(sentence.words) - 1)
    place = outline.places[phrase]
    assert (text[slice(*sentence.offsets(place, place + 1))].lower(), found) == (head, how)


def test_options():
    assert told(pipeline("de", types=["acquires"])(TEXT)) == FOUND[1:]
    assert told(pipeline("de", threshold=1.0)(TEXT)) == []
    with pytest.raises(CompanyNerError, match=r"no type of event 'merger'.*merges"):
        pipeline("de", types=["merger"])(TEXT)
    with pytest.raises(CompanyNerError, match="between 0 and 1"):
        pipeline("de", threshold=50.0)


def test_a_type_that_a_model_leaves_off():
    model = replace(bundled_events("en"), types=["legal"])
    found = [EventFinder(model, {}, types).find("@ was hacked.", {(0, 1): "@"}) for types in (None, ["cyber"])]
    assert [[event.type for event in events] for events in found] == [[], ["cyber"]]


def test_a_language_without_a_model():
    with pytest.raises(CompanyNerError, match="no model of events for the language 'pl'; there are de, en"):
        spacy.blank("pl").add_pipe("company_events")


def test_it_needs_companies_but_not_ours():
    nlp = spacy.blank("en")
    nlp.add_pipe("company_events")
    with pytest.raises(CompanyNerError, match="Add company_ner before it"):
        nlp("Talbau went bankrupt.")
    nlp.add_pipe("entity_ruler", first=True).add_patterns([{"label": "COMPANY", "pattern": "Talbau"}])
    assert [told(nlp(text)) for text in ("Talbau went bankrupt.", "Nobody did.")] == [["insolvency fact Talbau"], []]


def test_work_grows_with_the_companies_not_their_square(monkeypatch):
    seen = []
    of_role = features.Features.of_role
    monkeypatch.setattr(features.Features, "of_role", lambda self, place: seen.append(place) or of_role(self, place))
    work = []
    for count in (100, 200):
        names = [f"Talbau{number}" for number in range(count)]
        doc = pipeline("en", names)(
            ", and ".join(f"{a} bought {b}" for a, b in zip(names[::2], names[1::2], strict=True))
        )
        assert len(doc.ents) == count and count / 3 < len(doc._.company_events) <= count
        work.append(len(seen))
        seen.clear()
    assert work[1] < 2.5 * work[0]


def test_events_survive_docbin_and_processes(pipelines):
    nlp = pipelines["de"]
    assert [told(doc) for doc in DocBin().from_bytes(DocBin(docs=[nlp(TEXT)]).to_bytes()).get_docs(nlp.vocab)] == [
        FOUND
    ]
    assert [told(doc) for doc in nlp.pipe([TEXT] * 3, n_process=2, batch_size=1)] == [FOUND] * 3


def test_own_types_are_used_and_saved(tmp_path):
    file = tmp_path / "types.toml"
    file.write_bytes(
        '[events]\r\nfire = [„Großbrand“, "*brand", "brannte + ab"]\r\n[ties]\r\nlicenses = "lizenziert"'.encode(
            "cp1252"
        )
    )
    nlp = pipeline("de")
    nlp.get_pipe("company_events").add_types(file)
    text = "Großbrand bei Talbau. Nordwerk lizenziert Velta. Talbau ist insolvent."
    expected = ["fire fact Talbau", "licenses fact Nordwerk Velta", "insolvency fact Talbau"]
    nlp.to_disk(tmp_path / "saved")
    copies = spacy.load(tmp_path / "saved"), pickle.loads(pickle.dumps(nlp)), pipeline("de").from_bytes(nlp.to_bytes())
    assert [told(each(text)) for each in (nlp, *copies)] == [expected] * 4


@pytest.mark.parametrize(("phrase", "text"), [("rolls out", "Talbau rolls\n  “out” vans."), ("€", "Talbau paid in €.")])
def test_the_sieve_lets_any_trigger_through(phrase, text):
    assert Lexicon(event_data("en"), {"events": {"own": [phrase]}}).may_state(text, 1)
    assert not Lexicon(event_data("en")).may_state(text, 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "defines no type"),
        ("fire: blaze", "is not TOML"),
        ('fire = ["blaze"]', "outside"),
        ("[events]\nfire = []", "no list of trigger words"),
        ('[events]\nfire = ["*"]', "needs a word"),
        ('[events]\nowns = ["has"]', "both an event and a tie"),
    ],
)
def test_bad_own_types(pipelines, tmp_path, content, message):
    (tmp_path / "types.toml").write_text(content)
    with pytest.raises(CompanyNerError, match=message):
        pipelines["en"].get_pipe("company_events").add_types(tmp_path / "types.toml")


@pytest.mark.parametrize("lang", event_languages())
def test_the_model_has_the_present_lexicon(lang):
    assert bundled_events(lang).lexicon == event_data(lang)
