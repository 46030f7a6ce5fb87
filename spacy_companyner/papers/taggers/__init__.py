"""The papers' taggers."""
