"""What users give a voice to speak: plain text with emphasis marks, and SSML."""


class MarkupError(Exception):
    """A fault at a line of the text. Whoever knows the text's name turns it into a VoicewrightError."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line
