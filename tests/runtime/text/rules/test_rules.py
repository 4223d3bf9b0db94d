import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from voicewright.configs.errors import VoicewrightError
from voicewright.runtime.linguistics.phones import Phone, PhoneSet
from voicewright.runtime.linguistics.utterance import PRIMARY, SECONDARY, Syllable
from voicewright.runtime.text.rules.marks import to_syllables
from voicewright.runtime.text.rules.program import Rules

FEATURES = {
    "a": "vowel",
    "aa": "vowel long",
    "e": "vowel front",
    "k": "stop",
    "ky": "stop palatal",
    "t": "stop",
}
PHONES = PhoneSet(Phone(name, name, frozenset(features.split())) for name, features in FEATURES.items())


def rewrite(text, word, word_class="content"):
    return "".join(Rules.parse(text, "rules.txt").apply(word, word_class))


def test_a_table_takes_the_longest_match_so_whole_words_come_first():
    table = 'table t\na -> 1\n"ab" -> 2\n"aba" -> 3 / # _ #'
    assert [rewrite(table, word) for word in ("aba", "abab", "aab")] == ["3", "22", "12"]


def test_equal_matches_in_a_table_go_by_line_and_fall_back_when_the_context_fails():
    table = 'table t\n{a b} c -> 1 / _ x\n"ac" -> 2\na {c d} -> 3'
    assert [rewrite(table, word) for word in ("acx", "ac", "ad", "bc")] == ["1x", "2", "3", "bc"]


def test_a_table_sees_its_input_and_ordered_rules_see_each_other():
    rules = "a -> b\nb -> c"
    assert rewrite(f"table t\n{rules}", "ab") == "bc"
    assert rewrite(f"rules r\n{rules}", "ab") == "cc"


def test_harmony_spreads_in_the_direction_of_the_sweep():
    assert rewrite("rules r\na -> e / e t* _", "etatta") == "etette"
    assert rewrite("rules r\na -> e / _ t* e", "atate") == "atete"
    assert rewrite("rules r backwards\na -> e / _ t* e", "atate") == "etete"


def test_alternate_vowels_drop_from_the_end():
    assert rewrite("rules r backwards\na -> 0 / a t _ t a", "atatata") == "atatta"


@pytest.mark.parametrize("header", ["rules r", "rules r backwards"])
def test_an_insertion_fills_each_gap_once(header):
    assert rewrite(f"{header}\n0 -> a / _", "ab") == "aaaba"
    assert rewrite(f"{header}\n0 -> x / _ #", "ab") == "abx"


@pytest.mark.parametrize(
    ("context", "matching", "other"),
    [
        ('"bc" _', "bca", "cba"),
        ("(b c | #) _", "a", "ca"),
        ("# b? _", "ba", "bba"),
        ("_ b+ #", "abb", "a"),
        ("_ (b c)? d", "abcd", "abd"),
        ("_ !{b c}", "az", "a"),
        ("b _ / _ c", "ac", "ca"),
        ("b _ unless _ c / _ d", "ba", "bad"),
        ('_ "#"', "a#", "a"),
        (r"_ \u200d", "a\u200d", "a"),
    ],
)
def test_contexts(context, matching, other):
    rules = f"rules r\na -> X / {context}"
    assert rewrite(rules, matching) == matching.replace("a", "X")
    assert rewrite(rules, other) == other


def test_sets_pair_member_by_member_and_copies_reorder():
    assert rewrite('<v> = "ae"\nrules r\n{p t} h <v> -> {b d} {A E} $2 $1', "the") == "dEht"


def test_the_word_class_column_limits_a_rule():
    rules = "table t\na -> o @verb\na -> e"
    assert (rewrite(rules, "a", "verb"), rewrite(rules, "a")) == ("o", "e")


def test_both_unicode_spellings_of_a_letter_are_one():
    assert rewrite("table t\nc\u0327 -> x", "\u00e7c\u0327") == "xx"


def test_features_choose_allophones_and_a_silent_letter_lengthens():
    text = "rules r\nk -> ky / _ [vowel front]\na ğ -> aa / _ ([-vowel] | #)\nğ -> 0"
    rules = Rules.parse(text, "rules.txt", PHONES)
    assert rules.apply("kekağ") == ("ky", "e", "k", "aa")
    assert rules.apply(["aa", "k", "e"]) == ("aa", "ky", "e")


def test_marks_become_syllables():
    symbols = [*"kˌa..˩ˈt", "aa", "?"]
    assert to_syllables(symbols, PHONES) == (
        Syllable(("k", "a"), SECONDARY),
        Syllable(("t", "aa"), PRIMARY, "low"),
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a -> kyy", "'kyy' is not a phone.*Did you mean ky"),
        ("a -> x", "'x' is not a phone, and no later rule"),
        ("<vowl> -> a", "no class <vowl>.*Did you mean <vowel>"),
        ("<vowel> = a", "already defined"),
        ("[sweet] -> a", "no feature 'sweet'"),
        ("[vowel stop] -> a", "no phone is"),
        ("a -> e / k", "expected `_`"),
        ("a -> e / _ k _", "expected the end of the line"),
        ("a -> e / _ (k", r"expected `\)`"),
        ("{a e -> k", "found `->`"),
        ('"ae -> k', 'found `"`'),
        ("a ->", "found the end of the line"),
        ("a->e", "cannot be read"),
        ("a -> $2", r"no \$2"),
        ("{a e} -> {k t ky}", "a set of 2 cannot become a set of 3"),
        ("a -> {k t}", "no set before it"),
        ("a -> e @noun", "no word class 'noun'"),
        ("a -> e / _ (k t)*", "cannot repeat"),
        ('a -> e / _ "kt"?', "not a run of letters"),
        ("a -> e / _ " + "(" * 2000, "nested"),
        ("0 -> a", "needs symbols and a place"),
        ("0 -> a / k _", "a table cannot insert"),
    ],
)
def test_a_mistake_is_reported_by_file_and_line(line, message):
    with pytest.raises(VoicewrightError, match=rf"^xx/rules\.txt:5: .*{message}"):
        Rules.parse(f"# A comment\r\n\r\n<vowel> = a e\r\ntable t\r\n{line}\r\n", "xx/rules.txt", PHONES)


def test_a_named_bracket_reads_alike_on_both_sides():
    rules = '<pair> = ("ab" | c)\n<run> = (<pair> d?)\nrules r\nx -> y / # <run> _ <run>? #'
    assert [rewrite(rules, word) for word in ("abdxab", "cx", "bax", "cxba")] == [
        "abdyab",
        "cy",
        "bax",
        "cxba",
    ]


STEMS = """<ending> = (l e r | i)
stems s / _ <ending>? # unless _ i # @content
    vaːli tˈaksi
    # A comment, and words that are also headings.
    table=tabl rules
    taksiler
"""


@pytest.mark.parametrize(
    ("word", "said"),
    [
        ("vali", "vaːli"),
        ("valiler", "vaːliler"),
        ("valiz", "valiz"),
        ("valii", "valii"),
        ("avali", "avali"),
        ("taksi", "tˈaksi"),
        ("taksiler", "taksiler"),
        ("tableler", "tabller"),
    ],
)
def test_the_longest_stem_that_a_real_ending_follows_is_respelled(word, said):
    assert rewrite(STEMS, word) == said
    assert rewrite(STEMS, word, "verb") == word


@given(st.sets(st.text("ab", min_size=1, max_size=3), min_size=1), st.text("abc", max_size=5))
def test_stems_agree_with_a_table_of_the_same_stems(stems, word):
    listed = "stems s / _ (c | #)\n " + " ".join(f"{stem}=X{stem}" for stem in stems)
    table = "\n".join(["table t", *(f'"{stem}" -> "X{stem}" / # _ (c | #)' for stem in stems)])
    assert rewrite(listed, word) == rewrite(table, word)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("stems s\n ka=", "2: 'ka=' is not a stem"),
        ("stems s\n ˈ", "2: 'ˈ' is not a stem"),
        ("stems s\n kˈa ˈka", "2: 'ka' is already in this list"),
        ("stems s\n ka\n ta=tax", "3: 'x' is not a phone"),
        ("stems s\nka", "2: .*indented"),
        ("stems s\na -> e", "2: .*in no pass"),
        ("stems s k _", "1: expected the end of the line"),
        ("<p> = (a) e", "1: expected the end of the line"),
        ("<p> = (a)\n<p> = a", "2: .*already defined"),
        ("<p> = (a)\nrules r\n<p> -> e", "3: <p> names a bracket"),
        ("<p> = (a)\nrules r\na -> e / _ <p>*", "3: .*cannot repeat"),
        ("<p0> = (a)" + "".join(f"\n<p{n + 1}> = (<p{n}>)" for n in range(9)), "9: .*nested"),
        ("<p0> = (a)" + "".join(f"\n<p{n + 1}> = ({f'<p{n}> ' * 30})" for n in range(7)), "4: .*too much"),
    ],
)
def test_a_mistake_in_stems_or_a_named_bracket_is_reported(text, message):
    with pytest.raises(VoicewrightError, match=f"^f:{message}"):
        Rules.parse(text, "f", PHONES)


def test_indented_headings_and_rules_are_still_read():
    assert rewrite("  table t\n    a -> b\n  rules r\n    b -> c", "a") == "c"


def test_a_rule_needs_a_pass():
    with pytest.raises(VoicewrightError, match=r"rules\.txt:1: .*in no pass"):
        rewrite("a -> b", "a")


SYNTAX = r'a k aa 0 # _ / ( ) | { } [ ] vowel ! ? * "ak" " $1 <v> unless @verb = -> \ ^ -'
TOKENS = st.sampled_from(SYNTAX.split())
PHRASES = st.lists(TOKENS, max_size=4).map(" ".join)


@settings(max_examples=400)
@example("rules r", "a", "k", "", "ak")
@given(
    st.sampled_from(["table t", "rules r", "rules r backwards"]), PHRASES, PHRASES, PHRASES, st.text("ak^-")
)
def test_any_line_is_refused_with_its_number_or_runs(header, focus, output, context, word):
    definitions = f"<w> = {output}", f"<w> = ({context})", f"stems s {context}"
    for line in (f"{focus} -> {output}", f"a -> k / {context} _ {focus}", *definitions):
        try:
            rules = Rules.parse(f"<v> = a e\n{header}\n{line}", "f", PHONES)
        except VoicewrightError as error:
            assert (header, line) != ("rules r", "a -> k") and str(error).startswith("f:3: ")
        else:
            assert rules.apply(f"{word}z").count("z") == 1


@given(st.dictionaries(st.text("abc", min_size=1, max_size=3), st.sampled_from("XYZ")), st.text("abcd"))
def test_the_forest_agrees_with_a_plain_longest_match(table, word):
    expected, rest = "", word
    while rest:
        match = max((key for key in table if rest.startswith(key)), key=len, default=rest[0])
        expected, rest = expected + table.get(match, match), rest[len(match) :]
    assert rewrite("\n".join(["table t", *(f'"{k}" -> {v}' for k, v in table.items())]), word) == expected


@given(st.text())
def test_what_no_rule_reads_comes_out_unchanged(word):
    symbols = [symbol for symbol in word if symbol != "q"]
    assert Rules.parse("rules r\nq -> k", "f", PHONES).apply(symbols) == tuple(symbols)
