"""Where each public corpus is published, and which of its files make the corpus."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class PublicCorpus:
    credit: str
    lang: str
    site: str
    archive: str
    sha256: str
    """The archive's sum, or nothing where none is known."""
    keep: str
    """A regular expression for the archive's files that are wanted. Its last group is the new name."""
    packages: tuple[str, ...] = ()
    """Debian packages that hold the same files."""


def _asterisk(lang: str, speaker: str, licence: str, sha256: str = "") -> PublicCorpus:
    return PublicCorpus(
        credit=f"Asterisk core sounds, recorded by {speaker}.\nLicence: {licence}",
        lang=lang,
        site="https://downloads.asterisk.org/pub/telephony/sounds/releases",
        archive=f"asterisk-core-sounds-{lang}-g722-1.6.1.tar.gz",
        sha256=sha256,
        keep=r"(?:usr/share/(?:asterisk/sounds|doc)/[^/]+/)?"
        rf"(.+\.g722|core-sounds-{lang}\.txt(?:\.gz)?|copyright|LICENSE[^/]*)",
        packages=(f"asterisk-core-sounds-{lang}", f"asterisk-core-sounds-{lang}-g722"),
    )


def _arctic(speaker: str, sha256: str) -> PublicCorpus:
    return PublicCorpus(
        credit=f"CMU ARCTIC, speaker {speaker}, from Carnegie Mellon University.",
        lang="en",
        site="http://festvox.org/cmu_arctic/packed",
        archive=f"cmu_us_{speaker}_arctic.tar.bz2",
        sha256=sha256,
        keep=r"[^/]+/(wav/[^/]+|etc/txt\.done\.data|COPYING|README)",
    )


_ARCTIC_SUMS = {
    "aew": "645cb33c0f0b2ce41384fdd8d3db2c3f5fc15c1e688baeb74d2e08cab18ab406",
    "ahw": "024664adeb892809d646a3efd043625b46b5bfa3e6189b3500b2d0d59dfab06c",
    "aup": "2c55bc3050caa996758869126ad10cf42e1441212111db034b3a45189c18b6fc",
    "awb": "d74a950c9739a65f7bfc4dfa6187f2730fa03de5b8eb3f2da97a51b74df64d3c",
    "axb": "dd65c3d2907d1ee52f86e44f578319159e60f4bf722a9142be01161d84e330ff",
    "bdl": "26b91aaf48b2799b2956792b4632c2f926cd0542f402b5452d5adecb60942904",
    "clb": "3f16dc3f3b97955ea22623efb33b444341013fc660677b2e170efdcc959fa7c6",
    "eey": "8a0ee4e5acbd4b2f61a4fb947c1730ab3adcc9dc50b195981d99391d29928e8a",
    "fem": "3fcff629412b57233589cdb058f730594a62c4f3a75c20de14afe06621ef45e2",
    "gka": "dc82e7967cbd5eddbed33074b0699128dbd4482b41711916d58103707e38c67f",
    "jmk": "3a37c0e1dfc91e734fdbc88b562d9e2ebca621772402cdc693bbc9b09b211d73",
    "ksp": "8029cafce8296f9bed3022c44ef1e7953332b6bf6943c14b929f468122532717",
    "ljm": "b23993765cbf2b9e7bbc3c85b6c56eaf292ac81ee4bb887b638a24d104f921a0",
    "lnh": "4faf34d71aa7112813252fb20c5433e2fdd9a9de55a00701ffcbf05f24a5991a",
    "rms": "c6dc11235629c58441c071a7ba8a2d067903dfefbaabc4056d87da35b72ecda4",
    "rxr": "1fa4271c393e5998d200e56c102ff46fcfea169aaa2148ad9e9469616fbfdd9b",
    "slp": "54345ed55e45c23d419e9a823eef427f1cc93c83a710735ec667d068c916abf1",
    "slt": "7c173297916acf3cc7fcab2713be4c60b27312316765a90934651d367226b4ea",
}
"""As torchaudio lists them for the same addresses."""

CATALOGUE = {
    "asterisk-en": _asterisk(
        "en",
        "Allison Smith",
        "CC BY-SA 3.0, https://creativecommons.org/licenses/by-sa/3.0/",
        "59891033e764d9dffc5ccdd78e845a1c8ea6bed0b434128bb0199c63ef591770",
    ),
    "asterisk-it": _asterisk("it", "Carlo Flora", "CC BY 3.0, https://creativecommons.org/licenses/by/3.0/"),
    **{f"arctic-{speaker}": _arctic(speaker, sha256) for speaker, sha256 in _ARCTIC_SUMS.items()},
}
