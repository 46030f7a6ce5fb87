"""Runs a pipeline over more text than fits in memory, for the command and for Spark."""
