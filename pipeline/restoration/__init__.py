"""Taking the room out of the recordings: its noise, its echo and its tone.

`survey` measures each take. `groups` sorts those measures into sittings, and `speakers` asks whether the
sittings share a voice. `calibration` learns what each sitting needs, `sittings` settles what one take gets,
and `take` carries that out. `room` measures a single recording, and needs no corpus.
"""
