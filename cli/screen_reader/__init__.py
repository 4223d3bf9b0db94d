"""Speaking for speech-dispatcher. Any text is accepted, since a failure would silence the screen reader."""
