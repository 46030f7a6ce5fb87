"""Learns the weights for a user's list: `python -m scripts.linking`."""
