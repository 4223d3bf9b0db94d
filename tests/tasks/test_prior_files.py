import shutil

import pytest

from voicewright.configs.errors import VoicewrightError
from voicewright.configs.priors import SHIPPED
from voicewright.configs.sections.voice import VoiceSettings
from voicewright.configs.settings import load_settings
from voicewright.pipeline.prosody.prior import ProsodyPrior
from voicewright.runtime.voicefile.archive import read_archive
from voicewright.tasks.inputs.priors import find_priors, read_prior


def test_the_shipped_priors_fit_this_code_carry_their_credit_and_stay_under_two_megabytes():
    files = find_priors("shipped")
    assert read_prior(files["prosody"], "prosody", ProsodyPrior.from_section).duration
    assert all("Carnegie Mellon" in read_archive(file.path)["credit"].meta["text"] for file in files.values())
    assert sum(file.path.stat().st_size for file in files.values()) <= 2_000_000


@pytest.mark.parametrize("value", ["none", "mine"])
def test_the_setting_names_no_prior_or_a_folder_beside_the_settings(tmp_path, value):
    shutil.copytree(SHIPPED, tmp_path / "mine")
    (tmp_path / "voice.toml").write_text(f'[voice]\nprior = "{value}"\n', encoding="utf-8")
    found = find_priors(load_settings(tmp_path / "voice.toml")[VoiceSettings].prior)
    assert {file.path.parent for file in found.values()} == ({tmp_path / value} - {tmp_path / "none"})


def test_a_missing_or_damaged_prior_is_named_with_the_setting(tmp_path):
    with pytest.raises(VoicewrightError, match=r"holds no prior.*voice\.prior"):
        find_priors(tmp_path)
    (tmp_path / "prosody.prior").write_bytes((SHIPPED / "prosody.prior").read_bytes()[:5000])
    with pytest.raises(VoicewrightError, match=r"prosody\.prior: is damaged.*voice\.prior"):
        read_prior(find_priors(tmp_path)["prosody"], "prosody", ProsodyPrior.from_section)
