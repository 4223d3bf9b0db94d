"""The Hindi vowels of four speakers (Kulkarni 1992, tables 4.1 to 4.4), and consonants (tables 3.2 and 3.3).

Sounds are named in SAMPA. The consonants are a man's, from Klatt, and a woman's are a fifth higher.
"""

from __future__ import annotations

from dataclasses import dataclass

from ....configs.errors import VoicewrightError
from ....runtime.formant.parameters import FORMANTS, PARAMETERS, TABLE_RATE
from ....runtime.quantities import Decibels, Hertz
from .zeros import zeros_from_amplitudes

Row = tuple[int, ...]
COLUMNS = ("F1", "F2", "F3", "BW1", "BW2", "BW3", "A2", "A3", "A4", "A5", "A6")
POLES = tuple(name for pair in FORMANTS for name in pair)
NASAL_POLE: Hertz = 270.0
NASAL_ZERO: Hertz = 450.0
CLEARANCE: Hertz = 450.0
DAMPED: Hertz = 1500.0


@dataclass(frozen=True)
class Talker:
    pitch: Hertz
    scale: float
    """How much higher all frequencies are than a man's, the sample rate among them."""
    vowels: dict[str, Row]
    narrowed: dict[str, dict[str, Hertz]]
    """Where a tabled bandwidth is so wide that the peak would stand over 2% from its formant, or vanish."""

    @property
    def rate(self) -> int:
        return round(TABLE_RATE * self.scale)


@dataclass(frozen=True)
class Sound:
    ipa: str
    manner: str
    row: Row = ()
    """The first of COLUMNS. A vowel's is its talker's, and /h/ takes its vowel's."""
    voicing: Decibels = 0
    frication: Decibels = 0
    aspirated: bool = False


TALKERS = {
    "male1": Talker(140, 1.0, {
        "V": (594, 1075, 2567, 118, 80, 215), "a": (762, 1137, 2661, 136, 100, 254),
        "I": (302, 2223, 3037, 100, 234, 567), "i": (302, 2286, 3237, 60, 167, 600),
        "U": (334, 887, 2463, 80, 117, 254), "u": (313, 730, 2546, 45, 137, 273),
        "e": (438, 2192, 2730, 60, 156, 334), "o": (459, 824, 2588, 146, 128, 390),
    }, {"u": {"BW2": 115}}),
    "male2": Talker(140, 1.0, {
        "V": (594, 1252, 2432, 98, 117, 273), "a": (730, 1179, 2661, 78, 100, 312),
        "I": (313, 2056, 3194, 42, 234, 312), "i": (313, 2192, 3267, 100, 167, 312),
        "U": (334, 908, 2166, 80, 117, 254), "u": (334, 845, 2546, 45, 240, 360),
        "e": (459, 1910, 2379, 60, 135, 334), "o": (438, 918, 2369, 200, 60, 168),
    }, {"u": {"BW2": 135}}),
    "female1": Talker(200, 1.2, {
        "V": (657, 1273, 3152, 84, 84, 500), "a": (803, 1409, 3225, 312, 188, 640),
        "I": (302, 2933, 4457, 188, 220, 300), "i": (280, 2912, 4436, 65, 167, 600),
        "U": (300, 1000, 3090, 50, 146, 376), "u": (300, 824, 3200, 85, 117, 600),
        "e": (510, 2660, 4460, 110, 470, 235), "o": (490, 1000, 2235, 75, 178, 300),
    }, {"a": {"BW1": 200}, "I": {"BW1": 115}, "e": {"BW2": 340}}),
    "female2": Talker(200, 1.2, {
        "V": (657, 1450, 3256, 176, 195, 330), "a": (803, 1315, 3330, 230, 188, 640),
        "I": (302, 3204, 4520, 97, 126, 520), "i": (240, 3110, 4592, 52, 135, 220),
        "U": (300, 1000, 3090, 50, 146, 376), "u": (260, 824, 3200, 85, 117, 600),
        "e": (470, 3037, 4634, 75, 386, 488), "o": (490, 708, 2515, 280, 60, 400),
    }, {"a": {"BW1": 190}, "e": {"BW2": 280}, "o": {"BW1": 100}}),
}  # fmt: skip
"""Two of male1's cells follow male2: BW2 of /U/, which is missing, and F3 of /e/, which repeats F2."""

_PLOSIVES = {
    "p": Sound("p", "stop", (400, 1100, 2150, 300, 150, 220), 0, 51),
    "b": Sound("b", "stop", (200, 1100, 2150, 60, 110, 130), 47, 51),
    "t": Sound("t", "stop", (400, 1600, 2600, 300, 120, 250, 0, 30, 45, 57, 63), 0, 53),
    "d": Sound("d", "stop", (200, 1600, 2600, 60, 100, 170, 0, 47, 60, 62, 60), 47, 51),
    "k": Sound("k", "stop", (300, 1990, 2850, 250, 160, 330, 0, 53, 43, 45, 45), 0, 53),
    "g": Sound("ɡ", "stop", (200, 1990, 2850, 60, 150, 280, 0, 53, 43, 45, 45), 47, 51),
    "tS": Sound("tʃ", "affricate", (350, 1800, 2820, 200, 90, 300, 0, 44, 60, 53, 53), 0, 51),
    "dZ": Sound("dʒ", "affricate", (260, 1800, 2820, 60, 80, 270, 0, 44, 60, 53, 53), 47, 51),
}
SOUNDS = {
    **{name: Sound(ipa, "vowel", voicing=60) for name, ipa in zip("VaIiUueo", "ʌaɪiʊueo", strict=True)},
    "w": Sound("w", "glide", (290, 610, 2150, 50, 80, 60), 60),
    "j": Sound("j", "glide", (260, 2070, 3020, 40, 250, 500), 60),
    "r": Sound("r", "liquid", (310, 1060, 1380, 70, 100, 120), 50),
    "l": Sound("l", "liquid", (310, 1050, 2880, 50, 100, 280), 50),
    "m": Sound("m", "nasal", (480, 1270, 2130, 40, 200, 200), 55),
    "n": Sound("n", "nasal", (480, 1340, 2470, 40, 300, 300), 55),
    "f": Sound("f", "fricative", (340, 1100, 2080, 200, 120, 150), 0, 35),
    "v": Sound("v", "fricative", (220, 1100, 2080, 60, 90, 120), 47, 35),
    "T": Sound("θ", "fricative", (320, 1290, 2540, 200, 90, 200, 0, 0, 0, 0, 28), 0, 35),
    "D": Sound("ð", "fricative", (270, 1290, 2540, 60, 80, 170, 0, 0, 0, 0, 28), 47, 35),
    "s": Sound("s", "fricative", (320, 1390, 2530, 200, 80, 200, 0, 0, 0, 0, 52), 0, 45),
    "z": Sound("z", "fricative", (240, 1390, 2530, 70, 60, 180, 0, 0, 0, 0, 52), 47, 50),
    "S": Sound("ʃ", "fricative", (300, 1840, 2750, 200, 100, 300, 0, 57, 48, 48, 46), 0, 45),
    # The tables have no /ʒ/. It differs from /ʃ/ as /dʒ/ does from /tʃ/.
    "Z": Sound("ʒ", "fricative", (260, 1840, 2750, 60, 90, 270, 0, 57, 48, 48, 46), 47, 50),
    "h": Sound("h", "whisper"),
    **_PLOSIVES,
    **{
        f"{name}h": Sound(s.ipa + ("ʱ" if s.voicing else "ʰ"), s.manner, s.row, s.voicing, s.frication, True)
        for name, s in _PLOSIVES.items()
    },
    "pau": Sound("‖", "pause"),
}


def sound_name(word: str) -> str:
    """The name of the sound that is spelt so in SAMPA or in IPA."""
    names = {sound.ipa: name for name, sound in SOUNDS.items()} | {name: name for name in SOUNDS}
    if word not in names:
        raise VoicewrightError(f"there is no preset {word!r}. Choose from {' '.join(SOUNDS)}.")
    return names[word]


def filter_values(name: str, talker: Talker) -> dict[str, float]:
    """A sound's poles and zeros. A pause and /h/ have none."""
    sound = SOUNDS[name]
    usual: dict[str, float] = {pole: PARAMETERS[pole].default for pole in POLES}
    usual |= {"FNP": NASAL_POLE, "FNZ": NASAL_ZERO if sound.manner == "nasal" else NASAL_POLE}
    if sound.manner == "vowel":
        tabled = dict(zip(COLUMNS, talker.vowels[name], strict=False))
        return _cleared(_scaled(usual, talker) | tabled | talker.narrowed.get(name, {}))
    if not sound.row:
        return {}
    values = usual | dict(zip(COLUMNS, sound.row, strict=False))
    zeros = zeros_from_amplitudes(values) if sound.frication else {}
    return _scaled({name: values[name] for name in usual} | zeros, talker)


def _cleared(values: dict[str, float]) -> dict[str, float]:
    """Keep F4 and F5, which the tables leave out, from swelling into one peak with a high F3."""
    if values["F3"] > values["F4"]:
        return values | {"F5": values["F3"] + 2 * CLEARANCE, "BW4": DAMPED, "BW5": DAMPED}
    f4 = max(values["F4"], values["F3"] + CLEARANCE)
    return values | {"F4": f4, "F5": max(values["F5"], f4 + CLEARANCE)}


def _scaled(values: dict[str, float], talker: Talker) -> dict[str, float]:
    return {name: round(value * talker.scale) for name, value in values.items()}
