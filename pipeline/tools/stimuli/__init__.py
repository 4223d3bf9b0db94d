"""Making and combining tracks for the formant synthesizer, as stimuli for perception tests."""
