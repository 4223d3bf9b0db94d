"""Three texts, the lists that can be written of them, and what a corpus is read as."""

from support.recordings import write_files
from voicewright.configs.sections.corpus import CorpusSettings
from voicewright.corpora import read_corpus

TEXTS = {
    "a01": "It's a café, I think.",
    "a02": 'She said "go" and left; we stayed.',
    "a03": "Rain fell all day.",
}
AUDIO = {f"wavs/{id}.wav": None for id in TEXTS}


def lines(form, texts=TEXTS):
    return "".join(
        form.format(
            id=id, ID=id.upper(), text=text, doubled=text.replace('"', '""'), escaped=text.replace('"', '\\"')
        )
        + "\n"
        for id, text in texts.items()
    )


def read(root, files, lang="en", **settings):
    return read_corpus(write_files(root, files), CorpusSettings(**settings), lang=lang)


def texts_of(manifest):
    return {take.id: take.text for take in manifest.takes}


def reasons_of(manifest):
    return {exclusion.id: exclusion.reason for exclusion in manifest.excluded}
