"""Who is who in webMUSHRA's files, which are written here with the columns of its write.php."""

from itertools import chain

import pytest

from support.listening import design_of
from voicewright.configs.errors import VoicewrightWarning
from voicewright.reports.listening.answers import WEBMUSHRA, Answer, Answers
from voicewright.reports.listening.exports.returned import take_back
from voicewright.reports.listening.exports.webmushra import key_of
from voicewright.reports.listening.trials import trials_of

LSS = "trial_id,stimuli_rating,stimuli,rating_time"
COLUMNS = {
    "mos": LSS,
    "jitter": LSS,
    "abx": "trial_id,choice_reference,choice_non_reference,choice_answer,choice_time,choice_comment",
    "mushra": "trial_id,rating_stimulus,rating_score,rating_time,rating_comment",
}


class Site:
    def __init__(self, folder, kind):
        self.folder, self.design = folder, design_of(kind, ("a", "b"), 2)
        self.trials, self.milliseconds = trials_of(self.design, 0), 1000
        self.header = f"session_test_id,listener,{COLUMNS[kind]}"

    def session(self, name, answer, sitting=1):
        self.milliseconds += 1
        return [
            f"test-{self.design.id},{name},trial{place},{cells}"
            for place, trial in enumerate(self.trials)
            if trial.sitting == sitting
            for cells in self._responses(trial, answer)
        ]

    def _responses(self, trial, answer):
        key, time = key_of(self.design.file_of(trial.sentence, "b")), self.milliseconds
        if self.design.kind == "mushra":
            return [f"{stimulus},{answer},{time}," for stimulus in ("reference", key)]
        return [
            f"reference,{key},{answer},{time}," if self.design.kind == "abx" else f"{answer},{key},{time}"
        ]

    def bring(self, *sessions):
        """Each stored listener's name and answers."""
        path = self.folder / "results.csv"
        path.write_text("\n".join([self.header, *chain(*sessions), ""]), encoding="utf-8")
        with Answers(self.folder, self.design) as answers:
            take_back([path], self.design, answers)
            listeners, given = answers.everything()
        return [(who.name, [a.value for a in given if a.listener == who.number]) for who in listeners]


def test_namesakes_stay_apart_as_the_file_grows_and_is_replaced(tmp_path):
    site = Site(tmp_path, "mos")
    people = [("Anna", 5), ("anna", 1), ("Anna", 2), ("Anna", 5), ("", 3), ("", 4)]
    sessions, expected = [site.session(*who) for who in people], [(name, [n] * 4) for name, n in people]
    assert site.bring(*sessions[:3]) == expected[:3]
    assert site.bring(*sessions[:5]) == site.bring(*sessions[:5]) == expected[:5]
    assert site.bring(sessions[5]) == expected


@pytest.mark.parametrize(("kind", "answers"), [("abx", ("correct", "incorrect")), ("mushra", (90, 40))])
def test_namesakes_stay_apart_in_the_other_files(tmp_path, kind, answers):
    site = Site(tmp_path, kind)
    (_, first), (_, second) = site.bring(*(site.session("Anna", answer) for answer in answers))
    assert [one != other for one, other in zip(first, second, strict=True)] == [True, True]


def test_two_who_finish_at_once_have_their_rows_and_headers_mixed(tmp_path):
    site = Site(tmp_path, "mos")
    mixed = zip(site.session("Al", 1), site.session("Bo", '" 2 "'), strict=True)
    assert site.bring([site.header], *mixed) == [("Al", [1] * 4), ("Bo", [2] * 4)]


def test_a_session_sent_twice_counts_once(tmp_path):
    site = Site(tmp_path, "mos")
    session = site.session("Al", 3)
    with pytest.warns(VoicewrightWarning, match="1 of its 2 sessions were sent before"):
        assert site.bring(session, session) == [("Al", [3] * 4)]


@pytest.mark.parametrize(
    ("cell", "name"), [('"A, ""B"""', 'A, "B"'), (r'"a\"b,c"', r"a\"b,c"), ('"a\\"', "a\\")]
)
def test_names_are_read_as_php_quotes_them(tmp_path, cell, name):
    site = Site(tmp_path, "mos")
    assert site.bring(site.session(cell, 3)) == [(name, [3] * 4)]


def test_an_unanswered_page_is_left_out(tmp_path):
    site = Site(tmp_path, "mos")
    assert site.bring(site.session("Al", "NA")[:1], site.session("Al", 3)[1:]) == [("Al", [3] * 3)]


def test_a_listener_stored_under_their_name_is_not_counted_again(tmp_path):
    site = Site(tmp_path, "mos")
    with Answers(tmp_path, site.design) as answers:
        anna = answers.join("webmushra anna", "Anna", WEBMUSHRA, 0)
        answers.add(Answer(anna.number, place, trial, 5, "") for place, trial in enumerate(site.trials))
    sessions = site.session("Anna", 5), site.session("anna", 1), site.session("Anna", 5)
    assert (
        site.bring(*sessions)
        == site.bring(*sessions)
        == [("Anna", [5] * 4), ("anna", [1] * 4), ("Anna", [5] * 4)]
    )


def test_sittings_are_joined_by_name_across_files(tmp_path):
    site = Site(tmp_path, "jitter")
    firsts = site.session("Anna", 1), site.session("anna", 2), site.session("Bo", 3)
    seconds = site.session("anna", 4, 2), site.session("BO", 3, 2), site.session("Anna", 5, 2)
    site.bring(*firsts)
    expected = [("Anna", [1] * 4 + [5] * 4), ("anna", [2] * 4 + [4] * 4), ("Bo", [3] * 8)]
    assert site.bring(*seconds) == site.bring(*firsts, *seconds) == expected


def test_sittings_that_a_name_cannot_tell_apart_are_paired_in_order_with_a_warning(tmp_path):
    site = Site(tmp_path, "jitter")
    sessions = [site.session("Anna", grade, sitting) for grade, sitting in ((1, 1), (2, 1), (3, 2), (3, 2))]
    with pytest.warns(VoicewrightWarning, match="L1 and L2 share the name 'Anna'"):
        assert site.bring(*sessions) == [("Anna", [1] * 4 + [3] * 4), ("Anna", [2] * 4 + [3] * 4)]
