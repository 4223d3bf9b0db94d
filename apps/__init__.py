"""What is served: the speech server and the local pages. All of it is private."""
