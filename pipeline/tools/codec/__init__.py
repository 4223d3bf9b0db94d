"""The period-token codec: a few periods are kept, and the rest regenerated (Chowdhury 2006, section 3.4)."""
