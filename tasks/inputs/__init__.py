"""What a build is made from: the options, the corpora's files, and the takes that remain in it."""
