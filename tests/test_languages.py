"""Each kind of case that a language must get right, with the bundled models."""

from functools import cache

import pytest
from marking import marked, pipeline, plain

from spacy_companyner import models
from spacy_companyner.errors import CompanyNerError

shared = cache(pipeline)

WITHOUT_A_LIST = {
    "de split legal form": "Den Hof kaufte die [Blitz-Blank GmbH & Co Gebäudedienste Jena KG] im Mai.",
    "de long name with ampersands": "Geprüft hat die [Hanno Reith & Partner Tax & Audit Services GmbH].",
    "de titled name, then short": "Der Absatz der [Dr. Ing. K. Wendlar AG] sank. [Wendlar] kürzt die Prämien.",
    "de compound, model and inflection": "Der [Audi]-Vorstand fährt einen Audi Q7, hieß es bei der [Deutschen Bahn].",
    "de maker and product": "[Airbus] baut den letzten Airbus A380 in Toulouse.",
    "de venue": "Das Konzert findet in der Allianz Arena statt.",
    "de company and founder": "Der [Siemens]-Konkurrent [Orvell] expandiert. Die Idee des Gründers Peter Orvell trägt.",
    "de place, keyword, genitive": "Das Grazer Unternehmen [Kornhuber] baut aus. [Kornhubers] Gewinn steigt.",
    "de name that parses as a compound": "Das Linzer Unternehmen [Eisenhuber] baut aus. [Eisenhubers] Gewinn steigt.",
    "de keyword before a noun": "Er bestellt bei der Firma [Quintrex], weil die Firma Werkzeug verkauft.",
    "de a trade beside its namesake": "Die [Koch AG] zahlt, sagt der [Koch]-Chef. Das freut auch den Koch.",
    "de acronym in a long name": "Neu ist die [KTS Kabel & Technik GmbH]. Hauptkunde der [KTS] sind Werften.",
    "de acronym in brackets": "Die [Erlenbacher Wasserwerke AG] ([EWW]) baut um. Die [EWW] nennt keinen Termin.",
    "de other organisations": "Die Deutsche Bundesbank, der ÖGB und der VfB Stuttgart schwiegen dazu.",
    "de clubs": "Die Schach-AG des Gymnasiums und der Sportverein Erlenbach e.V. feiern.",
    "de list of lines": "Kunden:\n[Nurex GmbH]\n[Paltor AG]\n",
    "de a form ends at a comma": "Die [Nurex GmbH], AG Hamburg, HRB 1234, liefert ab Mai.",
    "de wrapped name": "Die Halle wurde an die [Erlenbach\nFördertechnik AG] verkauft.",
    "de soft hyphen and hard space": "Die [Erlen\u00adbach\u00a0AG] sucht Personal.",
    "de small letters": "mahnung an [torvia gmbh] geschickt",
    "de capitals": "NEUER AUFTRAG FÜR [TORVIA GMBH] UND [SIEMENS]",
    "de no sentence marks": "heute kam die lieferung von [siemens] morgen kommt der rest von der [torvia gmbh]",
    "de short lines": "Am Montag hat die\n[Torvia GmbH] einen\nAuftrag von\n[Siemens] erhalten.",
    "de odd spellings": "Die Anbieter [eBay], [3M], [1&1], [E.ON] und [K+S] legten Zahlen vor.",
    "en authority and company": "The Department of Labor sued [Brindlecote Haulage Ltd].",
    "en Limited and limited": "Call [Farrowby Paints Limited]; seats are limited.",
    "en ampersands": "[Pike & Orrin LLP] advised on the deal between [Nurex Inc.] & [Paltor Ltd].",
    "en possessives": "[Dalvane Corp.] is growing. [Dalvane]’s mill is near Spain’s border.",
    "en comma before the form": "She joined [Torvia, Inc.] in May and left for [Nurex Inc.]",
    "en capitalised terms": "Bring the Annual Safety Report to the Committee.",
    "en headline": "[Intel] Raises Quarterly Sales Forecast",
    "en maker and product": "[Samsung] shipped fewer of the Samsung Galaxy than analysts at [Morgan Stanley] expected.",
    "en a quarter is no model": "Analysts said [Microsoft] Q3 revenue beat their forecasts.",
    "en ticker": "Shares of [Quorvane Mills] ([NYSE]: QVM) rose.",
    "en defined terms": '[Dalvane Holdings LLC] ("[Dalvane]") is the "Borrower". [Dalvane] shall repay the loan.',
    "en central bank and index": "The Federal Reserve and the S&P 500 moved, and so did [Citigroup].",
    "pl legal forms": "Ofertę złożyły [Stalbex sp. z o.o.] oraz [Marwit S.A.] z siedzibą w Toruniu.",
    "pl written-out form": "Umowę zawarto ze [Stalbex spółką z ograniczoną odpowiedzialnością] w maju.",
    "pl quoted core and terms": 'Zarząd [Zakładów Mięsnych "Borowina" S.A.] zwołał Radę Nadzorczą Emitenta.',
    "pl inflection": "Kurs [Tauronu] spadł po umowie z [Budimeksem].",
    "pl terms alone": "Zobowiązuje się Radę Nadzorczą do zwołania Nadzwyczajnego Zgromadzenia.",
    "pl trade prefix": "Towar dostarczyło [PPHU Stalbex] z Radomia.",
    "pl missing space": "Umowę podpisano w Toruniu.[Marwit S.A.] zapłaci w maju.",
    "bg form after quotes": "Приходите на [„Росица“ АД] спадат, обяви дружеството.",
    "bg company and ministry": "Спорът е между [„Балкан ремонт“ ООД] и Министерството на отбраната.",
    "bg quotes and Latin": "Компанията „[Газпром]“ и [Google] отказаха коментар.",
    "bg guillemets": "Дружеството «[Веломакс]» отвори нов завод.",
    "bg leading form": "Стоката е доставена от [ЕТ „Веломакс“] през май.",
}

WITH_A_LIST = {
    "de capitals and ß": (["Köhßner Dach GmbH"], "ÜBERWEISUNG AN [KÖHSSNER DACH GMBH]"),
    "de spelled-out umlaut": (["Köhßner Dach GmbH"], "Gewonnen hat [Koehssner Dach]."),
    "de two letters": (["M&Z"], "Er arbeitet bei [M&Z]."),
    "de ordinary words with a hyphen": (["Rot-Gold Transport GmbH"], "[Rot-Gold Transport] fährt ab Juni."),
    "de ordinary words": (["Koch AG", "Garten GmbH"], "Der Koch holt Kräuter aus dem Garten."),
    "de ordinary word beside its company": (["Koch AG"], "Die [Koch AG] liefert. Das sei gut, sagt der Koch."),
    "de person as a firm": (["Uwe Lindtner"], "Gebaut hat es die Firma [Uwe Lindtner] aus Kiel."),
    "de person as a person": (["Uwe Lindtner"], "Der Rentner Uwe Lindtner sagte, er sei zufrieden."),
    "de surname of a person": (["Uwe Lindtner GmbH"], "Uwe Lindtner ist zufrieden. Lindtner zieht im Mai um."),
    "de small letters first": (["wer wagt was GmbH"], "Gewonnen hat die [wer wagt was GmbH]."),
    "en coined names": (["Vextor", "AirZ"], "[Vextor] outbid [AirZ]."),
    "en curly apostrophe": (["Ulla's Kitchen"], "[Ulla’s Kitchen] closed its first branch."),
    "pl inflected phrase": (
        ["Śląskie Fabryki Kabli Spółka Akcyjna"],
        "Kierował halą w [Śląskich Fabrykach Kabli] do maja.",
    ),
    "pl detached ending": (["ZWK S.A."], "Akcje [ZWK-u] podrożały."),
    "pl no diacritics": (["Śrubex Łódź sp. z o.o."], "Fakture wystawil [Srubex Lodz] w maju."),
    "bg definite article": (["Тракийска мелница АД"], "Печалбата на [Тракийската мелница] расте."),
    "bg look-alike letters": (["Веломакс ЕООД"], "Договорът с [Beлoмaкc EOOД] изтече."),
}


@pytest.mark.parametrize("case", WITHOUT_A_LIST)
def test_without_a_list(case):
    expected = WITHOUT_A_LIST[case]
    assert marked(shared(case[:2])(plain(expected))) == expected


@pytest.mark.parametrize("case", WITH_A_LIST)
def test_with_a_list(case):
    names, expected = WITH_A_LIST[case]
    doc = pipeline(case[:2], [{"name": name, "id": name} for name in names])(plain(expected))
    assert marked(doc) == expected
    assert all(ent.kb_id_ in names for ent in doc.ents)


@pytest.mark.parametrize("lang", models.languages())
def test_text_in_another_language_gives_a_result(lang):
    doc = shared(lang)("Le groupe Torvia GmbH grandit. 会社です。 Η εταιρεία μεγαλώνει.")
    assert any(ent.text.endswith("Torvia GmbH") for ent in doc.ents)


def test_a_language_without_a_model_names_the_others():
    with pytest.raises(CompanyNerError, match="there are bg, de, en, pl.*companyner train"):
        pipeline("fi")("Nokia Oyj")


def test_only_the_language_in_use_is_loaded():
    models.bundled.cache_clear()
    nlp = pipeline("bg")
    assert models.bundled.cache_info().currsize == 0
    nlp("Газпром")
    assert models.bundled.cache_info().currsize == 1
