"""Adding takes to a corpus: what to record, and where each belongs."""
