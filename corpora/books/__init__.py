"""The text of a long recording: running text, plain or EPUB, and timed text."""
