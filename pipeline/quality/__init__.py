"""Finding what is wrong with a corpus: checks before training, and suspect takes and phones after it."""
