"""Bytes on a disk: archives, encodings, and saving whole or not at all."""
