"""What many documents say together: their companies, the co-mentions of these, and names to learn."""
