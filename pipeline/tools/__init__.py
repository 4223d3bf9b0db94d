"""Methods that have a command of their own: the codec, exports, the vocoder and stimuli."""
