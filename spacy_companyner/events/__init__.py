"""What happened to a company, and how companies are tied. `finder.py` shows the whole method."""
