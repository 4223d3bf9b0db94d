"""The symbols of SAMPA and of MBROLA's voices, in IPA. The voices' are from each one's README."""

from __future__ import annotations

import re

LETTERS = str.maketrans(
    'A{6QE@3IO29&U}VYBCDGLJNRSTHZ?M14578XPFKW:~=`"%',
    "ɑæɐɒɛəɜɪɔøœɶʊʉʌʏβçðɣʎɲŋʁʃθɥʒʔɯɨɾɫɤɵχʋɱɬʍː\u0303\u0329˞ˈˌ",
)
LENGTHENS = "ː"
"""Stands for a symbol that is no sound of its own, and gives its time to the phone before."""


def _table(entries: str) -> dict[str, str]:
    return {symbol: ipa.replace("+", " ") for symbol, ipa in (e.split(">") for e in entries.split())}


DIALECTS = {
    # en1 and us1 to us3. `Or` is only the vowel, which an `r` follows.
    "en": _table("r>ɹ r=>ɝ 3:>ɝ 3`>ɝ @`>ɝ EI>eɪ AI>aɪ @U>oʊ e>ɛ Q>ɑ Or>ɔ I@>ɪ+ə e@>ɛ+ə U@>ʊ+ə 4>d 5>l"),
    # tr1 and tr2, whose `G` is the soft g.
    "tr": _table(f"@>ɯ @'>œ I>i L>l G>{LENGTHENS}"),
}
"""What a language's MBROLA voices mean by the symbols that are not plain SAMPA for one of our phones."""

ALPHABETS = {
    # Edinburgh's MRPA, which en1 also takes.
    "en": _table(
        "p>p b>b t>t d>d k>k g>ɡ m>m n>n l>l ll>l r>ɹ f>f v>v s>s z>z h>h w>w y>j ch>tʃ jh>dʒ ng>ŋ th>θ dh>ð "
        "sh>ʃ zh>ʒ ii>i aa>ɑ oo>ɔ uu>u @@>ɝ i>ɪ e>ɛ a>æ uh>ʌ o>ɑ u>ʊ @>ə ei>eɪ ai>aɪ oi>ɔɪ ou>oʊ au>aʊ "
        "I@>ɪ+ə i@>ɪ+ə e@>ɛ+ə u@>ʊ+ə"
    ),
    # in1 and in2, whose `am`, `an` and `an1` are the nasals after a vowel.
    "hi": _table(
        "a>ə aa>ɑː ii>iː uu>uː e>eː ai>ɛː o>oː au>ɔː am>m an>n an1>ŋ k>k kh>kʰ g>ɡ gh>ɡʱ c>tʃ ch>tʃʰ j>dʒ "
        "jh>dʒʱ T>ʈ Th>ʈʰ D>ɖ Dh>ɖʱ N>ɳ t>t̪ th>t̪ʰ d>d̪ dh>d̪ʱ n>n p>p ph>pʰ b>b bh>bʱ m>m y>j r>ɾ l>l v>ʋ "
        "sh>ʃ Sh>ʂ s>s h>ɦ ks>k+ʃ gy>ɡ+j"
    ),
}
"""The whole alphabets, other than SAMPA, that a language's MBROLA voices use."""
MRPA_ONLY = frozenset({"#", "ii", "oo", "uu", "@@", "ei", "ai", "oi", "ou", "au", "ll"})
"""MRPA is rare, and its `i`, `o` and `uh` mean other vowels elsewhere. Only these give it away."""


def to_ipa(symbol: str, language: str) -> str:
    """Spaces part the phones of a symbol that is known to be two."""
    if symbol in DIALECTS.get(language, {}):
        return DIALECTS[language][symbol]
    return re.sub(r"(?<=.)'$|_j", "ʲ", symbol).replace("_h", "ʰ").replace("r\\", "ɹ").translate(LETTERS)
