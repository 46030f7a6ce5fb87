"""`with_mentions` on real PySpark in local mode."""

import json
import os
import shutil
import sys
from pathlib import Path

import pytest
import spacy
from pyspark.sql import SparkSession

from spacy_companyner import spark as ours
from spacy_companyner.cli import main
from spacy_companyner.errors import CompanyNerError
from spacy_companyner.spark import with_mentions

SAMPLE = Path(__file__).parent.parent / "assets" / "sample"


@pytest.fixture(scope="module")
def spark():
    if not (shutil.which("java") or shutil.which("java", path=Path(os.environ.get("JAVA_HOME", ""), "bin"))):
        pytest.skip(
            "Spark needs Java 17 or 21. Install it with `apt install openjdk-17-jre-headless` or "
            "`brew install openjdk@17`, or from https://adoptium.net, or set JAVA_HOME.",
        )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        with SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate() as session:
            yield session


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("de")
    nlp.add_pipe("company_ner").add_companies(SAMPLE / "companies.csv")
    return nlp


def test_spark_the_command_and_the_library_agree(spark, nlp, tmp_path):
    news, output = SAMPLE / "agentur.jsonl", tmp_path / "a.jsonl"
    with pytest.raises(SystemExit):
        main(["find", str(news), "--lang", "de", "--companies", str(SAMPLE / "companies.csv"), "-o", str(output)])
    records, lines = (list(map(json.loads, path.read_bytes().splitlines())) for path in (news, output))
    texts = [record["text"] for record in records]
    cells = spark.sparkContext.parallelize([(text,) for text in [*texts, "", None]], len(texts) + 2)
    frame = with_mentions(spark.createDataFrame(cells, "`a.b` string"), nlp, text_column="a.b")
    *found, empty, null = [row.asDict(recursive=True)["mentions"] for row in frame.collect()]
    assert (found, empty, null) == ([line["mentions"] for line in lines], [], None)
    assert [[(each["text"], each["kb_id"]) for each in mentions] for mentions in found] == [
        [(ent.text, ent.kb_id_) for ent in doc.ents] for doc in nlp.pipe(texts)
    ]
    assert any(each["kb_id"] for each in found[0])


def test_a_worker_loads_a_pipeline_once(nlp):
    saved, other = ours._save(nlp), ours._save(spacy.blank("de"))
    assert ours._load(saved) is ours._load(saved)
    assert ours._load(other).pipe_names == []


def test_mistakes_show_before_the_job_starts(spark, nlp):
    frame = spark.sql("select 1 as id, 'x' as body")
    with pytest.raises(CompanyNerError, match="text_column; it has 'body'"):
        with_mentions(frame, nlp)
    with pytest.raises(CompanyNerError, match="another mentions_column"):
        with_mentions(frame, nlp, text_column="body", mentions_column="ID")
    with pytest.raises(CompanyNerError, match="add_pipe"):
        with_mentions(frame, spacy.blank("de"), text_column="body")


def test_events(spark, nlp):
    frame = spark.createDataFrame([("Die Talbau AG ist insolvent.",), ("Es regnet.",), (None,)], "text string")
    with pytest.raises(CompanyNerError, match="company_events"):
        with_mentions(frame, nlp, events_column="events")
    own = spacy.blank("de")
    own.add_pipe("company_ner")
    own.add_pipe("company_events")
    found, empty, null = with_mentions(frame, own, events_column="events").collect()
    assert [(each.type, each.company.text, each.other) for each in found.events] == [("insolvency", "Talbau AG", None)]
    assert (len(found.mentions), empty.events, null.events) == (1, [], None)
