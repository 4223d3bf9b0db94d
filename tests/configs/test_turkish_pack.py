import re

import pytest

from support.languages import language, spoken
from voicewright.runtime.linguistics.utterance import PRIMARY
from voicewright.runtime.prosody.intonation.rule import focused_word


@pytest.mark.parametrize(
    ("word", "phones"),
    [
        ("kar", "K1 A1 R3"),
        ("kâr", "K2 A6 R3"),
        ("göl", "G2 O5 L1"),
        ("sal", "S1 A1 L2"),
        ("renk", "R1 E2 N2 K2"),
        ("kavun", "K1 A1 V2 U1 N1"),
        ("dağ", "D1 A3"),
        ("ağaç", "A1 A1 C2"),
        ("düğme", "D1 U8 M1 E2"),
        ("sakinlik", "S1 A3 K2 I2 N1 L1 I2 K2"),
        ("IRMAK", "I7 R2 M1 A1 K1"),
        ("İp", "I2 P1"),
        ("I\u0307p", "I2 P1"),
    ],
)
def test_context_chooses_the_allophone(word, phones):
    assert " ".join(language("tr").words(word)[0].phones) == phones


@pytest.mark.parametrize(
    ("allophone", "having", "lacking"),
    [
        ("A3", "abadi ticari siyasiler ifadesi emanet valiye zamanı", "valiz kalite kale demokrasi zamanlar"),
        ("A2", "ablatif plastik hilal", "abla olabilir toplam"),
        ("A4", "adilane felaket", "ilan"),
        ("A6", "davetkar hizmetkarlar sanatkar tezgah", "çıkar Ankara sigara"),
        ("I3", "amudi umumi", "abadi onunki cumhuriyet"),
        ("O3", "alkolit biyoloji sembol", "kol karakol okul"),
    ],
)
def test_loans_of_a_kind_share_the_allophone_of_the_thesis_s_example(allophone, having, lacking):
    words = f"{having} {lacking}".split()
    assert [word for word in words if allophone in language("tr").words(word)[0].phones] == having.split()


@pytest.mark.parametrize(
    "marked",
    [
        pytest.param(
            "genˈel genellˈik taksˈit taksitlˈi öncelˈik masˈal kolˈay romˈan iskelˈet bankamatˈik",
            id="no stem",
        ),
        pytest.param(
            "gˈene tˈaksiler tˈaksicinin mˈasadakiler ˈannemizdi ˈannelikten ˈAnkaralılar",
            id="stem and suffixes",
        ),
        pytest.param(
            "eğlencˈe karıncˈa işkencˈe değişkˈen üretkˈen erkˈen mübarˈek komedˈi kelimedˈen", id="no suffix"
        ),
        pytest.param("gelˈince tapınˈarak gelˈirken evdˈeyken güzˈelce trenlˈerle öğrencˈidir", id="suffix"),
        pytest.param(
            "gˈelmeden yˈapmayan dˈemedi umˈuyor yapˈardı gönderdˈi değiştirdˈi bitirdˈi", id="verb"
        ),
        pytest.param("pˈasta sigˈorta politˈika senˈaryo kampˈanyalar balˈon dünyˈa", id="loan"),
        pytest.param("Antˈakya Brezˈilya'nın Afrˈika Bakˈırköy Pamˈukkale Nˈevşehir Üskˈüdar", id="place"),
        pytest.param("çocuklˈar odadakilerdˈen tˈeyzenize Anˈadolu şˈimdi ˈansızın okuyˈunca", id="thesis"),
    ],
)
def test_the_main_stress_falls_where_it_is_marked(marked):
    def mark(word):
        stresses = [syllable.stress for syllable in language("tr").words(word)[0].syllables]
        assert stresses.count(PRIMARY) == 1
        place = list(re.finditer("[aeıioöuüAÜ]", word))[stresses.index(PRIMARY)].start()
        return f"{word[:place]}ˈ{word[place:]}"

    assert [mark(word) for word in marked.replace("ˈ", "").split()] == marked.split()


@pytest.mark.parametrize(
    ("text", "word_class", "focus"),
    [
        ("Yeni müdür geldi.", "content", "müdür"),
        ("Bugün müdür geldi.", "content", "müdür"),
        ("Nerede bu müdür?", "content", "nerede"),
        ("Bu mümkün müdür?", "particle", "mümkün"),
        ("Bu süt müdür acaba?", "particle", "süt"),
    ],
)
def test_mudur_is_a_particle_only_where_it_agrees_and_ends_a_clause(text, word_class, focus):
    words = language("tr").words(text)
    (word,) = (word for word in words if word.text == "müdür")
    assert (word.word_class, word.syllables[-1].stress == PRIMARY) == (word_class, word_class == "content")
    assert words[focused_word(words, "preverbal")].text == focus


@pytest.mark.parametrize(
    ("text", "stresses"),
    [
        ("çocuklarımız", "00001"),
        ("teyzeniz", "102"),
        ("İstanbul'dan", "0102"),
        ("okuyarak", "0010"),
        ("geliyor", "010"),
        ("gelmedi", "102"),
        ("bu mısır", "01"),
        ("bu Mısır", "10"),
        ("Mısır'da", "100"),
        ("geldi mi", "0"),
    ],
)
def test_stress_is_final_but_for_exceptions(text, stresses):
    assert "".join(str(s.stress) for s in language("tr").words(text)[-1].syllables) == stresses


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1923'te", "bin dokuz yüz yirmi üçte"),
        ("4'ü", "dördü"),
        ("3. sınıf, 100'üncü", "üçüncü sınıf yüzüncü"),
        ("29.10.2001", "yirmi dokuz ekim iki bin bir"),
        ("14:05'te", "on dört sıfır beşte"),
        ("1.250,50 TL", "bin iki yüz elli lira elli kuruş"),
        ("%3,14'ü", "yüzde üç virgül on dördü"),
        ("Dr. Ak PTT'de vb.", "doktor ak pe te te'de ve benzeri"),
    ],
)
def test_numbers_and_abbreviations_are_written_out(text, said):
    assert language("tr").normalize(text) == said


def test_the_verb_is_found_so_that_the_peak_can_go_before_it():
    words = language("tr").words("Kedi bugün balık yedi mi?")
    assert [word.word_class for word in words] == ["content", "content", "content", "verb", "particle"]
    assert spoken(words[-1:]) == "M1 I2"
