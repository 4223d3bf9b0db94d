import warnings

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from support.languages import TOY, language, spoken, toy_pack
from voicewright.configs.errors import VoicewrightError, VoicewrightWarning
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.language import language_digest
from voicewright.runtime.text.numbers import Numbers
from voicewright.tasks.cache.languages import compile_language


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache"


def compiled(folder, changes=()):
    return compile_language(toy_pack(folder, changes), TextSettings())


def test_a_folder_of_data_is_a_language(tmp_path, cache):
    toy = compiled(tmp_path)
    assert (toy.code, toy.normalize("23%")) == ("toy", "ka tam ki sat")
    assert spoken(toy.words("Kasim")) == "'k a . sh i m"
    assert toy.phoneset["sh"].features == {"fricative", "sibilant", "postalveolar"}


def test_files_may_be_saved_as_windows_saves_them(tmp_path, cache):
    windows = {name: "\ufeff" + text.replace("\n", "\r\n") for name, text in TOY.items()}
    assert compiled(tmp_path, windows).words("si 12%") == compiled(tmp_path).words("si 12%")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("pack.toml", 'name = "Toy"\n[stress\n', "pack.toml:2: not valid TOML"),
        ("pack.toml", 'name = "Toy"\n\n[stress]\ndefault = "odd"', "pack.toml:4: stress.default is wrong"),
        ("pack.toml", 'name = "Toy"\n[writing]\nleters = "a"', "pack.toml:3: writing.leters is not a key"),
        ("pack.toml", 'name = "Toy"\n[syllables]\nonsets = [\n"k q"]', "pack.toml:4: 'q' is not in phones"),
        (
            "pack.toml",
            'name = "Toy"\n[writing]\nletters = "z-a"',
            "pack.toml:3: the range z-a runs backwards",
        ),
        ("pack.toml", 'name = "Toy"\n[writing]\ndecimal = ","', "pack.toml:3: ',' is both"),
        ("prosody.toml", "[means]\na = 80", "prosody.toml:2: means.a is wrong"),
        ("prosody.toml", "[means]\na = 0.1\nq = 0.1", "prosody.toml:3: 'q' is not in phones"),
        ("phones.tsv", None, "phones.tsv: is missing"),
        ("phones.tsv", "a\ta\ni\ti\t\ta\n", "phones.tsv:2: 'a' already names another"),
        ("phones.tsv", "a\ta\nk k\n", "phones.tsv:2: expected 2 to 4 columns"),
        ("phones.tsv", "a\ta\na\ti\n", "phones.tsv:2: the name 'a' is taken"),
        ("phones.tsv", "a\ta\tvowl\n", "phones.tsv:1: 'vowl' is not a feature"),
        ("rules.txt", "rules x\ns -> zh\n", "rules.txt:2: 'zh' is not a phone"),
        ("lexicon.tsv", "# words\nmak\tm a K9\n", "lexicon.tsv:2: 'K9' is not a phone"),
        ("lexicon.tsv", "mak\tm a k\tpast\n", r"lexicon.tsv:1: pack.toml has no \[contexts.past\]"),
        ("numbers.tsv", "cardinal\t0\tma\ncardinal\t1\t= mi\n", "numbers.tsv:.: 1 cannot be read"),
        ("numbers.tsv", "cardinal\t0\tma, mi\ncardinal\t1\tka\n", "numbers.tsv:2: 1 does not come after 1"),
        ("formats.tsv", "a {measure}\t{measure}\n", "formats.tsv:1: {measure} stands alone"),
        ("terms.tsv", "year\tka\n", "terms.tsv:1: 'year' cannot name a list"),
        ("terms.tsv", "unit\tkg\n", "terms.tsv:1: 'kg' has no spoken form"),
        ("terms.tsv", "unit\tkg\tka\nunit\tg, kg\tki\n", "terms.tsv:2: 'kg' is already in the list"),
        ("phrases.tsv", "ratio\t{1} ka {2}\n", "phrases.tsv:1: there is no phrase 'ratio'"),
        ("phrases.tsv", "rate\t{1} ka\n", "phrases.tsv:1: '.1. ka' does not suit 'rate'"),
        ("formats.tsv", "{price} %\tsat\n", "formats.tsv:1: there is no slot {price}"),
        ("formats.tsv", "{number}.\t{number:ordinal}\n", "formats.tsv:1: numbers.tsv has no set"),
    ],
)
def test_a_mistake_is_reported_by_file_and_line(tmp_path, cache, name, text, message):
    with pytest.raises(VoicewrightError, match=message):
        compiled(tmp_path, {name: text})


@pytest.mark.parametrize("name", ["rule.txt", "rules.txt.txt", "rules.csv"])
def test_a_misnamed_file_is_not_passed_over_in_silence(tmp_path, cache, name):
    with pytest.warns(VoicewrightWarning, match=f"{name}: is not read. Save it as rules.txt"):
        compiled(tmp_path, {"rules.txt": None, name: TOY["rules.txt"]})


PIECES = [
    "\t",
    "\t",
    "\n",
    " ",
    "cardinal",
    "0",
    "10",
    "a",
    "k",
    "-",
    "<",
    ">",
    "=",
    "[",
    "]",
    "{number}",
    "(",
]
SHEETS = [
    "phones",
    "numbers",
    "formats",
    "lexicon",
    "affixes",
    "abbreviations",
    "letters",
    "spelling",
    "terms",
]


@example("phones", "")
@example("lexicon", "aka\ta k a")
@given(st.sampled_from(SHEETS), st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_sheet_is_either_refused_or_usable(tmp_path_factory, name, text):
    folder = tmp_path_factory.mktemp("pack")
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings():
        patch.setenv("XDG_CACHE_HOME", str(folder))
        warnings.simplefilter("ignore")
        try:
            toy = compiled(folder, {f"{name}.tsv": TOY.get(f"{name}.tsv", "") + text})
        except VoicewrightError as error:
            assert text.strip() not in {"", "aka\ta k a"}
            assert f"{name}.tsv" in str(error)
        else:
            words = toy.words("ka A 10% aka 1000")
            assert words and all(word.phones for word in words)


@given(st.integers(0, 10**15 - 1), st.integers(0, 10**15 - 1), st.sampled_from(["en", "tr"]))
def test_different_numbers_are_said_differently(first, second, code):
    numbers = Numbers(language(code).to_section().meta["pack"]["number_sets"])
    assert (numbers.spell(first, "cardinal") == numbers.spell(second, "cardinal")) == (first == second)


def test_the_digest_and_the_cache_follow_the_content(tmp_path, cache):
    lang = toy_pack(tmp_path)
    before = language_digest(lang, TextSettings())
    assert spoken(compiled(tmp_path).words("si")) == "'sh i"
    assert spoken(compiled(tmp_path, {"rules.txt": "rules none\n"}).words("si")) == "'s i"
    assert (
        language_digest(lang, TextSettings()) != before == language_digest(toy_pack(tmp_path), TextSettings())
    )


def test_a_damaged_or_unwritable_cache_does_no_harm(tmp_path, cache, monkeypatch):
    expected = compiled(tmp_path).words("kasi")
    (kept,) = cache.rglob("*.bin")
    kept.write_bytes(kept.read_bytes()[:-9])
    assert compiled(tmp_path).words("kasi") == expected
    monkeypatch.setenv("XDG_CACHE_HOME", str(kept))
    assert compiled(tmp_path).words("kasi") == expected


def test_a_region_finds_its_language_and_a_typo_is_refused():
    assert compile_language("tr_TR", TextSettings()).code == "tr"
    with pytest.raises(VoicewrightError, match="neither a language code nor a folder"):
        compile_language("turkish", TextSettings())
