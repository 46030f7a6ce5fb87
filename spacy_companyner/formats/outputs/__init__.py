"""What a run writes: mentions, graphs and the report."""
