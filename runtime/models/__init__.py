"""The two kinds of learnt model that a voice holds, as flat arrays."""
