"""Finds listed names in a batch: the two phrase matchers, and the model's own lists."""
