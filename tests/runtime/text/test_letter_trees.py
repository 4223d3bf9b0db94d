import numpy as np

from support.languages import spoken, toy_pack
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.language import compile_language
from voicewright.runtime.text.language import Language
from voicewright.runtime.voicefile.archive import Section

NEXT_LETTER = 5


def test_a_voice_that_holds_trees_speaks_by_them(tmp_path):
    """As release 0.1.0 stored them. The tree of t says s before i, and the others keep the rules' sounds."""
    trees = {
        "coding": {"letters": ["t", "a", "i"], "sounds": ["a", "i", "s", "t"], "vowels": ["a", "i"]},
        "costs": {letter: {letter: 0.0} for letter in "tai"},
        "forest": {"depth": 1},
    }
    forest = {
        "roots": np.array([0, 3, 4], np.uint8),
        "feature": np.array([NEXT_LETTER, 0, 0, 0, 0], np.uint8),
        "threshold": np.array([2.5, np.inf, np.inf, np.inf, np.inf], np.float16),
        "children": np.array([1, 1, 2, 3, 4], np.uint8),
        "value": np.array([0, 0, 3, 0, 0], np.uint16),
    }
    plain = compile_language(toy_pack(tmp_path), TextSettings()).to_section()
    arrays = {f"trees/forest/{name}": array for name, array in forest.items()}
    old = Language(Section(plain.meta | {"trees": trees}, plain.arrays | arrays))
    assert spoken(old.words("tati")) == "'t a . s i"
