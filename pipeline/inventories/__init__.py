"""One module for each engine, which makes that engine's section of the voice from the aligned corpus.

A module here is named after its engine, as is the table of settings that it is given. It has:

- optionally `calibrate(corpus, settings) -> Section`, for slow learning, which stays pinned between builds;
- `build(corpus, settings, calibration) -> Section`, which runs after any change and so must be quick.
  `calibration` is an empty section where the module has no `calibrate`.
"""
