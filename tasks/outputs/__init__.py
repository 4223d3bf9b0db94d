"""What a build writes for its user: the published files and build.json."""
