"""A voice's inventories in other programs' formats. Each export yields the name and bytes of each file."""
