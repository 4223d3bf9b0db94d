"""The plot of a segment's spectra (Kulkarni 1992, section 4.2)."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ..pipeline.analysis.formants import Spectra
from ..runtime.formats.wav import open_output
from ..runtime.quantities import Decibels, Hertz, Samples, Seconds

PLOT_DEPTH: Decibels = 70.0


def plot_spectra(
    path: Path, spectra: Spectra, samples: Samples, rate: int, *, start: Seconds, pitch: Hertz
) -> None:
    """The segment's waveform above its spectra. The file's suffix chooses the format."""
    figure = Figure(figsize=(9, 6), layout="constrained")
    wave, spectrum = figure.subplots(2, height_ratios=(1, 3))
    wave.plot(start + np.arange(len(samples)) / rate, samples, color="0.2", linewidth=0.6)
    wave.set(xlabel="seconds", title=f"Pitch {pitch:.0f} Hz" if pitch else "Unvoiced", xmargin=0)
    spectrum.plot(spectra.frequencies, spectra.fft, color="0.65", linewidth=0.8, label="FFT, middle window")
    spectrum.plot(
        spectra.frequencies, spectra.lpc, color="#0072b2", linestyle="--", label="LPC, middle window"
    )
    spectrum.plot(spectra.frequencies, spectra.averaged, color="#d55e00", linewidth=2, label="LPC, averaged")
    top = max(spectra.fft.max(), spectra.averaged.max()) + 12
    for number, (hertz, _, amplitude) in enumerate(spectra.formants, 1):
        spectrum.vlines(hertz, amplitude, top - 8, color="0.2", linewidth=0.6)
        spectrum.text(hertz, top - 7.5, f"F{number}\n{hertz:.0f}", ha="center", va="bottom", fontsize=9)
    spectrum.set(xlabel="hertz", ylabel="dB, pre-emphasised", xmargin=0, ylim=(top - PLOT_DEPTH, top))
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    with open_output(path) as file:
        figure.savefig(file, format=path.suffix[1:].lower(), dpi=120)
