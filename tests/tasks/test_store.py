import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicewright.configs.digests import digest
from voicewright.runtime.voicefile.archive import Section
from voicewright.tasks.cache.ledger import read_record, write_record
from voicewright.tasks.cache.store import DamagedResult, Store

KEY = f"stage/{digest('inputs')}"
RESULT = {"part": Section({"name": "é"}, {"values": np.arange(40.0)})}


def test_a_result_reads_back(tmp_path):
    assert not Store(tmp_path).has(KEY)
    Store(tmp_path).write(KEY, RESULT)
    store = Store(tmp_path)
    assert store.has(KEY)
    assert list(store.keys()) == [KEY]
    assert store.read(KEY)["part"].arrays["values"].tolist() == list(range(40))


@given(st.data())
def test_any_cut_or_flipped_bit_is_found_and_the_result_dropped(tmp_path_factory, data):
    store = Store(tmp_path_factory.mktemp("store"))
    store.write(KEY, RESULT)
    content = bytearray(store.path(KEY).read_bytes())
    place, cut = data.draw(st.integers(0, len(content) - 1)), data.draw(st.booleans())
    content[place] ^= 1 << data.draw(st.integers(0, 7))
    store.path(KEY).write_bytes(content[:place] if cut else content)
    assert not (cut and store.has(KEY))
    with pytest.raises(DamagedResult):
        store.read(KEY)
    assert not store.path(KEY).exists()


def test_a_key_cannot_lead_out_of_the_store(tmp_path):
    with pytest.raises(DamagedResult):
        Store(tmp_path).read(f"../{digest('inputs')}")


def test_an_altered_record_reads_as_none(tmp_path):
    path = tmp_path / "record"
    write_record(path, {"used": 24})
    assert read_record(path) == {"used": 24}
    path.write_bytes(path.read_bytes().replace(b": 24", b": 25"))
    assert read_record(path) == {}
