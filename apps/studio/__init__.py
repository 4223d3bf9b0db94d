"""The studio: from an empty folder to a voice, in five steps that join our other pages and commands."""
