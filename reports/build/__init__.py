"""What a build tells its user: progress lines, and the content of build.json."""
