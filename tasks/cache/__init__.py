"""What a build keeps in OUT/cache and in the user's cache folder, and how each result is named."""
