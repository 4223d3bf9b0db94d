"""How ordinary text is read: amounts, measures, dates, numerals and addresses."""

import pytest

from support.languages import language, toy_pack
from voicewright.configs.errors import VoicewrightWarning
from voicewright.configs.sections.text import TextSettings
from voicewright.runtime.linguistics.utterance import Style
from voicewright.runtime.text.spans import Span
from voicewright.tasks.cache.languages import compile_language

ENGLISH = """
p<.05 and r=-.4 | p less than point zero five and r equals minus point four
from -5 to –10°F | from minus five to minus ten degrees fahrenheit
-£3.50, €-12 | minus three pounds and fifty pence minus twelve euros
UTC-5 | u t c minus five
6.02×10²³ | six point zero two times ten to the twenty third
2E-07, 2**8 | two times ten to the minus seven two to the eighth
x^2 - 4 = 0 | x squared minus four equals zero
3x-4x=2x+1 | three x minus four x equals two x plus one
2^11 = 2048 | two to the eleventh equals two thousand forty eight
$9 - $2 = $7 | nine dollars minus two dollars equals seven dollars
(1+2)*3*(4+5) | one plus two times three times four plus five
What is 5 - 10? | what is five minus ten
ages 5 - 10, won 3-1 | ages five to ten won three to one
a >= b | a is greater than or equal to b
1010₂ | one thousand ten two
500-1000 people | five hundred to one thousand people
$5-10 million | five to ten million dollars
1990–95, 2024-03 | nineteen ninety to ninety five twenty twenty four dash zero three
9 a.m. - 5.30 p.m. daily | nine a m to five thirty p m daily
May 5-7 | may fifth to seventh
Mon, Jan 5 or Friday, May 1 | monday january fifth or friday may first
4x6, 0x1F | four by six zero x one f
Tue–Sat | tuesday to saturday
2¾ lbs, 1-1/2 tsp | two and three quarters pounds one and a half teaspoons
½ tsp. of salt, 3/4 inch | half a teaspoon of salt three quarters of an inch
120/80 on 12/25 | one hundred twenty over eighty on twelve slash twenty five
a 5 kg bag of 1 kg | a five kilogram bag of one kilogram
5'10" | five foot ten
12 cm³, 9.8 m/s² | twelve cubic centimeters nine point eight meters per second squared
5 mg/kg/day | five milligrams per kilogram per day
250 mg/5 mL | two hundred fifty milligrams per five milliliters
4 oz/100 g | four ounces slash one hundred grams
8 Gb, 8 GB, 3 HR staff | eight gigabits eight gigabytes three h r staff
£2bn, $1.5B, 3 million EUR | two billion pounds one point five billion dollars three million euros
$5 T-shirts | five dollars t shirts
12 500 or 2 000 000 | twelve thousand five hundred or two million
1,2,3 or 3,5 kg | one two three or three comma five kilograms
her 30s, 45s, 2d 3h | her thirties forty five seconds two days three hours
Henry VIII's, Part V, Rocky III | henry the eighth's part five rocky three
I told Charles I was XL | i told charles i was x l
4111 2222 0000 9999 | four one one one two two two two zero zero zero zero nine nine nine nine
Your code is 4821 | your code is four eight two one
12 W. Oak St, Apt 305 | twelve west oak street apartment three oh five
Austin, TX 78701 | austin texas seven eight seven zero one
He said no. 3 left room no. 4 | he said no three left room number four
dr.lee99@mail.co.uk | dr dot lee ninety nine at mail dot co dot u k
See www.x.org/a_b?n=100. | see w w w dot x dot org slash a underscore b question mark n equals one zero zero
NO2 and F# in the IT team | n o two and f sharp in the i t team
"""
OTHERS = """
tr | ₺5'e, $20'lik, 3 sa'lik | beş liraya yirmi dolarlık üç saatlik
tr | 10'unki, 1990'lardaki | onunki bin dokuz yüz doksanlardaki
tr | %10-20, %-5 | yüzde on ila yirmi eksi yüzde beş
tr | €2,25 milyar | iki virgül yirmi beş milyar avro
tr | 10 m/s, 100 TL/ay | saniyede on metre ayda yüz lira
tr | 3.14, saat 9.15 | üç nokta on dört saat dokuz on beş
tr | 2½ m², 3-1 | iki buçuk metrekare üçe bir
tr | IV. Murat ve 2. Dünya Savaşı | dördüncü murat ve ikinci dünya savaşı
tr | Sonuç 12. Herkes sevindi. | sonuç on iki herkes sevindi
hi | ₹5-10 लाख | पाँच से दस लाख रुपये
hi | 1½ kg, 3½ | डेढ़ किलोग्राम साढ़े तीन
hi | ₹50/kg | पचास रुपये प्रति किलोग्राम
hi | <5 लोग | पाँच से कम लोग
hi | 9 - 2 = 7 | नौ माइनस दो बराबर सात
hi | कक्षा XII | कक्षा बारह
hi | k@gmail.com | के ऐट जीमेल डॉट कॉम
bn | ৳৫-১০ কোটি | পাঁচ থেকে দশ কোটি টাকা
bn | ৬০ কিমি/ঘণ্টা | ষাট কিলোমিটার প্রতি ঘণ্টা
bn | (.৫) | দশমিক পাঁচ
pa | –2°C | ਮਾਈਨਸ ਦੋ ਡਿਗਰੀ ਸੈਲਸੀਅਸ
pa | 2½ km² | ਢਾਈ ਵਰਗ ਕਿਲੋਮੀਟਰ
pa | 2^5 | ਦੋ ਦੀ ਘਾਤ ਪੰਜ
"""
CASES = [*(f"en | {line}" for line in ENGLISH.strip().split("\n")), *OTHERS.strip().split("\n")]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("code", "text", "said"), [case.split(" | ") for case in CASES])
def test_text_is_read_as_a_reader_would(code, text, said):
    assert language(code).normalize(text) == said


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("3 500 men", "three thousand five hundred men"),
        ("2 500 mg pills", "two five hundred milligrams pills"),
    ],
)
def test_a_guess_at_spaced_thousands_is_warned_of(text, said):
    with pytest.warns(VoicewrightWarning, match="is read as"):
        assert language("en").normalize(text) == said


def test_a_unit_s_dot_ends_a_sentence_only_before_a_capital():
    sentences = language("en").sentences("Add 2 tbsp. of oil at 5 p.m. today for 5 min. Stir.")
    assert [sentence[-1].text for sentence in sentences] == ["minutes", "stir"]


def test_a_word_that_a_format_only_looks_at_keeps_its_own_style_and_place():
    words = language("en").words([Span("Chapter "), Span("IX", Style(volume=2))])
    assert [(w.text, w.written, w.style.volume) for w in words] == [
        ("chapter", "Chapter", 1),
        ("nine", "IX", 2),
    ]


@pytest.fixture(scope="module")
def first_form(tmp_path_factory):
    """A pack with no terms, phrases or names of signs, whose rows fit more than they should."""
    tables = {
        "numbers.tsv": "cardinal\t0\tma, mi, ka, ki, ta, ti, sa, si, am, im\ncardinal\t10\t< tam[ >]\n"
        "cardinal\t1000\t< mas[ >]\ndecade\t0\tkis\ndecade\t40\ttas\n",
        "formats.tsv": "$ {number}\t{number} sik\n{number} MB\t{number} mak\n{cents}s\t{cents:decade}\n"
        "{number}-{number2}\t{number} at {number2}\n",
    }
    return compile_language(toy_pack(tmp_path_factory.mktemp("first"), tables), TextSettings())


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("$2 mas", "ka mas sik"),
        ("$2-$3", "ka sik at ki sik"),
        ("2 MB, 2 Mb", "ka mak ka mb"),
        ("40s, 45s", "tas ta tam ti s"),
        ("123-4-5", "mi ka ki ta ti"),
    ],
)
def test_a_row_is_passed_over_where_it_would_change_the_value(first_form, text, said):
    assert first_form.normalize(text) == said


@pytest.mark.parametrize(("text", "named"), [("-2", "minus sign"), ("2.5", "full stop"), (".5", "full stop")])
def test_a_pack_with_no_word_for_a_sign_or_a_point_warns(first_form, text, named):
    with pytest.warns(VoicewrightWarning, match=named):
        first_form.normalize(text)


def test_a_user_s_units_need_no_formats(tmp_path):
    tables = {"terms.tsv": "unit\tkg\tkim\tkimi\nunit\th\tsam\n", "phrases.tsv": "rate\t{2} ta {1}\n"}
    toy = compile_language(toy_pack(tmp_path, tables), TextSettings())
    assert toy.normalize("1 kg, 2 kg/h") == "mi kim sam ta ka kimi"
