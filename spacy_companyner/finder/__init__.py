"""From a tagger's proposals to mentions: candidates, the second stage, the decision and grouping."""
