"""Decoding and tidying the text of a corpus."""
