"""Makes models and lists from text: fitting, adapting, learning a list."""
