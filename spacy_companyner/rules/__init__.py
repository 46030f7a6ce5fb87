"""Rules that need no training: patterns, what a document teaches about its own names, and filters."""
