"""Lists of names: the user's companies, and those that a model is built with."""
