from itertools import product

from voicewright.pipeline.language.graphones import Example, train_graphones
from voicewright.runtime.text.graphones import Graphones


def said(word):
    """A made-up language: c is soft before i, x is two sounds, h none, and stress is second from the end."""
    phones = " ".join(word.replace("ci", "si").replace("c", "k").replace("x", "ks").replace("h", "")).split()
    stressed = [place for place, phone in enumerate(phones) if phone in "ai"][-2]
    return (*phones[:stressed], "ˈ", *phones[stressed:])


WORDS = ["".join(word) for n in (2, 3) for word in product(*[("c", "x", "th", "m"), "ai"] * n)]


def test_the_rules_behind_a_lexicon_are_recovered():
    model = Graphones(train_graphones([Example(w, said(w), ()) for n, w in enumerate(WORDS) if n % 11]))
    for word in [*WORDS[::11], "macixathica"]:
        assert model.predict(word, ()) == said(word)


def test_training_does_not_depend_on_the_order_of_the_words():
    first, second = (train_graphones([Example(w, said(w), ()) for w in ws]) for ws in (WORDS, WORDS[::-1]))
    assert first.meta == second.meta
    assert all(array.tobytes() == second.arrays[name].tobytes() for name, array in first.arrays.items())


def test_a_letter_that_the_lexicon_lacks_keeps_what_the_rules_say():
    model = Graphones(train_graphones([Example(w, tuple(w.replace("a", "o")), tuple(w)) for w in WORDS]))
    assert model.predict("mazi", ["m", "a", "z", "i"]) == ("m", "o", "z", "i")


def test_nothing_is_learnt_from_words_too_short_for_their_sounds():
    assert train_graphones([Example("a", ("k", "a", "t"), ())]) is None
