import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicewright.configs.errors import VoicewrightWarning
from voicewright.runtime import Voice
from voicewright.runtime.formats.markup import MarkupError
from voicewright.runtime.formats.markup.passages import MAX_PASSAGE, in_pieces
from voicewright.runtime.formats.markup.ssml import MAX_PROLOG, read_ssml
from voicewright.runtime.text.spans import Span


def read(document):
    return list(read_ssml(in_pieces(document), 200.0, "en"))


def texts(document):
    return ["".join(s.text for s in p).strip() if isinstance(p, list) else p for p in read(document)]


def test_a_whole_document_and_a_fragment_read_alike_in_any_pieces():
    body = "<p><s>One &amp; two</s><s>Three</s></p>four\n\n<emphasis>five</emphasis>"
    document = (
        '\ufeff\n<?xml version="1.0" encoding="UTF-16"?><!DOCTYPE speak SYSTEM "synthesis.dtd">'
        f'<speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" xml:lang="en">{body}</speak>'
    )
    assert texts(document) == ["One & two", "Three", "four five"]
    assert read(document) == read(body) == read(iter(document))


@pytest.mark.parametrize(
    ("attribute", "value", "factor"),
    [
        ("rate", "slow", 0.75),
        ("rate", "150%", 1.5),
        ("rate", "+50%", 3.0),
        ("rate", "+900%", 5.0),
        ("rate", "0.8", 0.8),
        ("pitch", "-12st", 1.0),
        ("pitch", "100Hz", 0.5),
        ("pitch", "+50Hz", 2.25),
        ("pitch", "+999999st", 4.0),
        ("range", "-100%", 0.0),
        ("range", "default", 1.0),
        ("volume", "-20dB", 0.2),
        ("volume", "silent", 0.0),
    ],
)
def test_signed_prosody_changes_the_enclosing_value_and_any_other_replaces_it(attribute, value, factor):
    [spans] = read(f'<prosody {attribute}="200%"><prosody {attribute}="{value}">in</prosody>, out</prosody>')
    assert [getattr(span.style, attribute) for span in spans] == pytest.approx([factor, 2.0])


def test_breaks_add_up_and_one_with_no_word_before_it_is_a_silence():
    [spans] = read('a<break time="250ms"/> <break time="1s"/>b<break strength="none"/>c')
    assert [span.pause for span in spans] == [None, 1.25, None, 0.0, None]
    assert texts('<break time="2s"/>a<break time="30s"/>b') == [2.0, "a", 30.0, "b"]


def test_words_can_be_replaced_spelt_or_given_as_phones():
    [spans] = read(
        '<sub alias="doctor">Dr</sub><say-as interpret-as="date" format="dm">1/2</say-as>'
        '<phoneme alphabet="ipa" ph="ɹɛd">read</phoneme>'
    )
    assert [span for span in spans if span.text != " "] == [
        Span("doctor"),
        Span("1/2", say_as="date", format="dm"),
        Span("read", phones="ɹɛd"),
    ]


def test_other_tags_are_warned_of_once_and_their_text_is_spoken():
    with pytest.warns(VoicewrightWarning) as caught:
        spoken = texts('<audio src="a.wav">bell<desc>no</desc></audio> <voice>a</voice> <voice>b</voice>')
    assert spoken == ["bell a b"]
    assert [str(w.message).split()[3] for w in caught] == ["<audio>", "<desc>", "<voice>"]


@pytest.mark.parametrize(
    ("document", "line", "message"),
    [
        ("<speak>\nfish & chips</speak>", 2, "write & as &amp;"),
        ("<speak>\n\n<s>open", 3, "Close every tag"),
        ('<!DOCTYPE s [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><speak>&b;</speak>', 1, "may not declare"),
        ('<!DOCTYPE s [<!ENTITY a SYSTEM "other.txt">]><speak>&a;</speak>', 1, "may not declare"),
        ("<s>" * 500, 1, "nested more than"),
        ('\n<break time="99999s"/>', 2, "up to 60s"),
        ('<prosody rate="quick">a</prosody>', 1, "x-slow, slow"),
        ('<emphasis level="very">a</emphasis>', 1, "Choose from"),
        ("<sub>a</sub>", 1, "needs alias"),
        ('\n<?xml version="1.0"?>\n<!-- a -->\n&', 4, "bad SSML"),
        ("<!-- never closed <s>a</s>", 1, "bad SSML"),
    ],
    ids=range(11),
)
def test_a_fault_is_named_with_its_line(document, line, message):
    with pytest.raises(MarkupError, match=message) as caught:
        read(document)
    assert caught.value.line == line


@pytest.mark.parametrize(
    "opening",
    [
        "<!-- a <speak> note -->",
        '\ufeff\n<?xml version="1.0"?>\n',
        "<?editor wrap?>",
        '<?xml version="1.0"?><!-- one --> <?two?><!---->',
        f"<!-- {'long ' * MAX_PASSAGE} -->",
        f"<!-- {'longer ' * MAX_PROLOG} -->",
    ],
    ids=range(6),
)
@pytest.mark.parametrize("body", ["One <s>two</s>", "<s>One</s><s>two</s>", "<speak>One<s>two</s></speak>"])
def test_a_comment_or_declaration_may_open_a_fragment_or_a_document(opening, body):
    assert texts(opening + body) == ["One", "two"]
    if len(opening) < MAX_PASSAGE:
        assert texts(iter(opening + body)) == ["One", "two"]


def test_a_fragment_may_open_with_character_data_or_be_only_a_comment():
    assert texts("<![CDATA[a < b]]> c") == ["a < b c"]
    assert texts("<!-- nothing -->") == []


@pytest.mark.parametrize("tag", ["speak", "p", "s", "lang", "prosody", "emphasis"])
def test_another_language_is_warned_of_once_and_any_form_of_the_voices_own_is_not(tag):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        codes = ["en", "EN-gb", "en_US", "", "und", "fr-FR", "fr-FR", "enm"]
        spoken = texts("<p>" + "\n".join(f'<{tag} xml:lang="{code}">a</{tag}>' for code in codes) + "</p>")
    assert " ".join(spoken).split() == ["a"] * len(codes)
    assert [str(w.message).partition(" is not this voice's language")[0] for w in caught] == [
        "SSML line 6: xml:lang='fr-FR'",
        "SSML line 8: xml:lang='enm'",
    ]


def test_a_voice_knows_its_own_language(voice_path):
    with pytest.warns(VoicewrightWarning, match="'de' is not this voice's language.* read as 'en'"):
        Voice(voice_path).say('<s xml:lang="de">Yes.</s>', ssml=True)


def test_a_long_document_comes_in_short_passages():
    passages = texts("This is <emphasis>one</emphasis> longer sentence. " * 1000)
    assert max(map(len, passages)) < 2 * MAX_PASSAGE
    assert all(passage.endswith("sentence.") for passage in passages)
    assert sum(len(passage.split()) for passage in passages) == 5000


VALUES = st.one_of(st.text(max_size=6), st.from_regex(r"[+-]?\d{1,9}(%|st|Hz|dB|ms|s)?", fullmatch=True))
ELEMENTS = st.recursive(
    st.text(max_size=8),
    lambda inner: st.builds(
        lambda tag, name, value, parts: f'<{tag} {name}="{value}">{"".join(parts)}</{tag}>',
        st.sampled_from(["s", "break", "prosody", "emphasis", "sub", "say-as", "phoneme", "desc", "x"]),
        st.sampled_from(["time", "rate", "pitch", "range", "volume", "alias", "ph", "interpret-as"]),
        VALUES,
        st.lists(inner, max_size=3),
    ),
    max_leaves=6,
)


SOUND_TAGS = st.one_of(
    st.sampled_from(["s", "emphasis", "x"]),
    st.from_regex(r'prosody (rate|pitch|range|volume)="[+-]?[0-9]{1,9}%"', fullmatch=True),
    st.from_regex(r'break time="[0-9]{1,4}ms"', fullmatch=True),
)
SOUND_ELEMENTS = st.recursive(
    st.just("word "),
    lambda inner: st.builds(
        lambda tag, parts: f"<{tag}>{''.join(parts)}</{tag.split()[0]}>",
        SOUND_TAGS,
        st.lists(inner, max_size=3),
    ),
    max_leaves=6,
)


def check_bounds(passages):
    for passage in passages:
        if isinstance(passage, list):
            assert all(0.25 <= span.style.rate <= 5 and 0 <= span.style.volume <= 10 for span in passage)
        else:
            assert 0 <= passage <= 60


@pytest.mark.filterwarnings("ignore::voicewright.configs.errors.VoicewrightWarning")
@given(SOUND_ELEMENTS, ELEMENTS)
def test_a_sound_document_is_read_whole_and_any_other_within_bounds_or_refused(sound, other):
    passages = read(sound)
    check_bounds(passages)
    said = " ".join(span.text for passage in passages if isinstance(passage, list) for span in passage)
    assert said.split() == ["word"] * sound.count("word")
    try:
        check_bounds(read(f"{sound}\n{other}"))
    except MarkupError as error:
        assert error.line >= 2
