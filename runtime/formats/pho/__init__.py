"""MBROLA's phone files: a phone a line, with its milliseconds and pairs of percent and hertz."""
