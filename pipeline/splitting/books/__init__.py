"""Cutting long recordings into takes, given running or timed text that may differ from what was read.

`text` turns a book into phones. `learning` learns the reader's phones from the book itself, in `rounds`.
`following` traces each chapter through the text, and `cutting` keeps the phrases that surely match.
`stretches` makes takes and exclusions of those, and is all that a build with nothing to search imports.
"""
