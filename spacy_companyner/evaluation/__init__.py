"""Scores, cross-validation, significance and feature selection."""
