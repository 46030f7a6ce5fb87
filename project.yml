title: "spacy_companyner"
description: "Train, measure and package a model that finds company names."

vars:
  lang: "de"
  # An address or a folder laid out as owner/repo/commit/path.
  mirror: "https://raw.githubusercontent.com"

directories: ["corpus", "training", "metrics", "packages"]

workflows:
  # Offline, on the project's own text.
  all: [convert, lists, swap, train, evaluate, package]
  # The bundled models, on the public corpora too.
  release: [fetch, release-convert, release-lists, release-swap, release-train, bundle, events]
  # What all languages share. Run it after `release`, or after a change to the records.
  linking: [known-companies, train-linking]

commands:
  - name: convert
    help: "Convert the text in assets/ to spaCy's format"
    script: ["python -m scripts.convert ${vars.lang} corpus/own/${vars.lang}"]
    deps: ["assets/${vars.lang}/text"]
    outputs: ["corpus/own/${vars.lang}/train.spacy", "corpus/own/${vars.lang}/dev.spacy"]

  - name: lists
    help: "Build the word tables and the lists of first names and places"
    script: ["python -m scripts.build_lists ${vars.lang} corpus/own/${vars.lang}"]
    deps: ["assets", "corpus/own/${vars.lang}/train.spacy"]
    outputs: ["corpus/own/${vars.lang}/tables", "corpus/own/${vars.lang}/lists"]

  - name: swap
    help: "Add copies of the training text with other names in it"
    script: ["python -m scripts.swapping ${vars.lang} corpus/own/${vars.lang}"]
    deps: ["corpus/own/${vars.lang}/train.spacy", "corpus/own/${vars.lang}/tables", "corpus/own/${vars.lang}/lists"]
    outputs: ["corpus/own/${vars.lang}/swapped.spacy"]

  - name: train
    help: "Train a pipeline"
    script:
      - "python -m spacy train configs/${vars.lang}.cfg -o training/own/${vars.lang} --paths.corpus corpus/own/${vars.lang}"
    deps: ["assets", "configs/${vars.lang}.cfg", "corpus/own/${vars.lang}"]
    outputs: ["training/own/${vars.lang}/model-last"]

  - name: evaluate
    help: "Score it on the held-out documents"
    script:
      - "python -m spacy evaluate training/own/${vars.lang}/model-last corpus/own/${vars.lang}/dev.spacy -o metrics/${vars.lang}.json"
    deps: ["training/own/${vars.lang}/model-last", "corpus/own/${vars.lang}/dev.spacy"]
    outputs: ["metrics/${vars.lang}.json"]

  - name: package
    help: "Package it as a wheel"
    script:
      - "python -m spacy package training/own/${vars.lang}/model-last packages --name companies --version 0.1.0 --build none --force"
      # spaCy's own wheel build downloads its build tools.
      - "python -m build --wheel --no-isolation packages/${vars.lang}_companies-0.1.0"
    deps: ["training/own/${vars.lang}/model-last"]
    outputs: ["packages/${vars.lang}_companies-0.1.0/dist"]

  - name: fetch
    help: "Fetch the public corpora and verify their checksums"
    script:
      - "python -m scripts.fetch smartdata germeval fire core fewnerd products ewt wnut kpwr kpwr_test bgner wikipedia_de exams_pl poquad exams_bg --mirror ${vars.mirror}"
    deps: ["assets/corpora.tsv"]
    outputs: ["downloads"]

  - name: release-convert
    help: "Convert the project's text and the public corpora"
    script:
      - "python -m scripts.convert de corpus/de --public --dev-share 0.01 --mirror ${vars.mirror}"
      - "python -m scripts.convert en corpus/en --public --dev-share 0.01 --mirror ${vars.mirror}"
      - "python -m scripts.convert pl corpus/pl --public --dev-share 0.01 --mirror ${vars.mirror}"
      - "python -m scripts.convert bg corpus/bg --public --dev-share 0.01 --mirror ${vars.mirror}"
    deps: ["assets", "downloads"]
    outputs: ["corpus/de/train.spacy", "corpus/en/train.spacy", "corpus/pl/train.spacy", "corpus/bg/train.spacy"]

  - name: release-lists
    help: "Build the word tables and lists, with the open company lists"
    script:
      - "python -m scripts.build_lists de corpus/de --public"
      - "python -m scripts.build_lists en corpus/en --public"
      - "python -m scripts.build_lists pl corpus/pl --public"
      - "python -m scripts.build_lists bg corpus/bg --public"
    deps: ["assets", "corpus/de/train.spacy", "corpus/en/train.spacy", "corpus/pl/train.spacy", "corpus/bg/train.spacy"]
    outputs: ["corpus/de/tables", "corpus/en/tables", "corpus/pl/tables", "corpus/bg/tables"]

  - name: release-swap
    help: "Add copies of the training text with names from the register in it"
    script:
      - "python -m scripts.swapping de corpus/de"
      - "python -m scripts.swapping en corpus/en"
      - "python -m scripts.swapping pl corpus/pl"
      - "python -m scripts.swapping bg corpus/bg"
    deps: ["assets", "corpus/de/tables", "corpus/en/tables", "corpus/pl/tables", "corpus/bg/tables"]
    outputs: ["corpus/de/swapped.spacy", "corpus/en/swapped.spacy", "corpus/pl/swapped.spacy", "corpus/bg/swapped.spacy"]

  - name: release-train
    help: "Train the four models"
    script:
      - "python -m spacy train configs/de.cfg -o training/de"
      - "python -m spacy train configs/en.cfg -o training/en"
      - "python -m spacy train configs/pl.cfg -o training/pl"
      - "python -m spacy train configs/bg.cfg -o training/bg"
    deps: ["assets", "configs", "corpus/de", "corpus/en", "corpus/pl", "corpus/bg"]
    outputs: ["training/de/model-last", "training/en/model-last", "training/pl/model-last", "training/bg/model-last"]

  - name: bundle
    help: "Copy the trained models into the package"
    script: ["python -m scripts.bundle de en pl bg", "python -m scripts.rehearsal de en pl bg"]
    deps: ["training/de/model-last", "training/en/model-last", "training/pl/model-last", "training/bg/model-last"]
    outputs: ["spacy_companyner/models"]

  - name: known-companies
    help: "Build the known companies, and check every LEI and legal name against the register"
    script: ["python -m scripts.known_companies --mirror ${vars.mirror}"]
    deps: ["assets/companies", "spacy_companyner/lang/sectors.toml"]
    outputs: ["spacy_companyner/models/known.companies"]

  - name: train-linking
    help: "Learn the linker, what a document's subject says, and what a match with a list adds to the models' odds"
    script: ["python -m scripts.linking --mirror ${vars.mirror}"]
    deps: ["assets", "spacy_companyner/models/de.model", "spacy_companyner/models/en.model", "spacy_companyner/models/pl.model", "spacy_companyner/models/bg.model"]
    outputs: ["spacy_companyner/models/linking.weights"]

  - name: events
    help: "Train the models of events into the package"
    script:
      - "python -m scripts.train_events de spacy_companyner/models/de.events --public --mirror ${vars.mirror}"
      - "python -m scripts.train_events en spacy_companyner/models/en.events --public --mirror ${vars.mirror}"
    deps: ["assets", "spacy_companyner/lang"]
    outputs: ["spacy_companyner/models/de.events", "spacy_companyner/models/en.events"]

  - name: experiments
    help: "Make each paper's main table again"
    script: ["python -m scripts.experiments --mirror ${vars.mirror}"]
    deps: ["assets", "configs", "corpus/de", "corpus/en", "corpus/pl", "corpus/bg"]
    outputs: ["metrics/experiments"]
