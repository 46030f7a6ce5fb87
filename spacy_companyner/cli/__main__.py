"""`python -m spacy_companyner.cli` is `companyner`."""

from . import main

if __name__ == "__main__":
    main()
