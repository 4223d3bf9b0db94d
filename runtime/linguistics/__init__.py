"""Phones, syllables and words, and their context as numbers."""
