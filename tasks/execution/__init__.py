"""What the tasks have in common, and the Luigi workers and processes that run them."""
