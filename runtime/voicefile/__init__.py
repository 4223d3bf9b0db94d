"""The voice file: its container, and the reader of its parts."""
