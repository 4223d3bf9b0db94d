"""What the runtime reads and writes: markup, phone files, WAV and subtitles."""
