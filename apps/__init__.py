"""What is served: the speech server and the local pages. All of it is private."""

LOOPBACK = "127.0.0.1"
"""Where every server listens by default. It is here so that a command can name it without importing Flask."""
