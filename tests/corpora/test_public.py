import dataclasses
import functools
import gzip
import hashlib
import http.server
import io
import re
import subprocess
import tarfile
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.needs import needs_programs
from support.recordings import babble, encoded, wav_file, write_files
from voicewright.cli.main import main
from voicewright.configs.errors import VoicewrightError
from voicewright.corpora import read_corpus
from voicewright.corpora.audio import read_audio
from voicewright.corpora.public import CATALOGUE, download, fetching, unpacking

ARCTIC = "cmu_us_bdl_arctic.tar.bz2"
ASTERISK = "asterisk-core-sounds-en-g722-1.6.1.tar.gz"
PROMPTS = b"; Sounds\n\nhello: Hello. (softly)\ndigits/1: one\nbeep: [a tone]\nlost: Press #\n"


def tar_of(files, compression=""):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode=f"w:{compression}") as tar:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            if isinstance(content, str):
                member.type, member.linkname = tarfile.SYMTYPE, content
                tar.addfile(member)
            else:
                member.size = len(content)
                tar.addfile(member, io.BytesIO(content))
    return file.getvalue()


def arctic(**extra):
    files = {"etc/txt.done.data": b'( a1 "One." )\n', "wav/a1.wav": wav_file(babble()), "COPYING": b"Terms"}
    return tar_of({**extra, **{f"cmu_us_bdl_arctic/{name}": data for name, data in files.items()}}, "bz2")


def asterisk_sounds():
    return dict.fromkeys(
        ["hello.g722", "digits/1.g722", "beep.g722"], encoded(babble(), 16000, "g722", "g722")
    )


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        mishap = self.server.mishaps.pop(0) if self.server.mishaps else None
        if mishap is None:
            super().do_GET()
        elif isinstance(mishap, int):
            self.send_error(mishap)
        else:
            self.wfile.write(mishap)


MISHAPS = {
    "busy": 503,
    "throttled": 429,
    "hung up": b"",
    "cut": b"HTTP/1.0 200 OK\r\nContent-Length: 900000\r\n\r\n" + bytes(500000),
    "cut in a chunk": b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nff\r\nBZh",
    "cut with no length": b"HTTP/1.0 200 OK\r\n\r\nBZh",
}


@pytest.fixture
def get(tmp_path, monkeypatch):
    """Run `corpus get` against a local server that holds the given archives, after some mishaps.

    Unless `pinned`, the catalogue takes the server's archive for the publisher's.
    """
    monkeypatch.setattr(download, "_PAUSES", [0] * len(download._PAUSES))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = functools.partial(Quiet, directory=tmp_path / "site")
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()

        def run(name, archives, *, mishaps=(), pinned=False):
            server.mishaps = list(mishaps)
            if not pinned and name in CATALOGUE:
                sha256 = hashlib.sha256(archives.get(CATALOGUE[name].archive, b"")).hexdigest()
                monkeypatch.setitem(CATALOGUE, name, dataclasses.replace(CATALOGUE[name], sha256=sha256))
            write_files(tmp_path / "site", archives)
            url = f"http://127.0.0.1:{server.server_port}"
            return main(["corpus", "get", name, str(tmp_path / "corpus"), "--mirror", url])

        yield run
        server.shutdown()


def test_an_arctic_speaker_arrives_with_its_credit(get, tmp_path):
    assert get("arctic-bdl", {ARCTIC: arctic()}) == 0
    manifest = read_corpus(tmp_path / "corpus")
    assert [(take.id, take.text) for take in manifest.takes] == [("a1", "One.")]
    assert "Carnegie Mellon" in manifest.credit and "Terms" in manifest.credit


def test_the_publishers_asterisk_archive_is_tidied_and_decoded(get, tmp_path):
    (tmp_path / "corpus").mkdir()
    assert (
        get("asterisk-en", {ASTERISK: tar_of({**asterisk_sounds(), "core-sounds-en.txt": PROMPTS}, "gz")})
        == 0
    )
    manifest = read_corpus(tmp_path / "corpus")
    assert [(take.id, take.text) for take in manifest.takes] == [("digits_1", "one"), ("hello", "Hello.")]
    reasons = {exclusion.id: exclusion.reason for exclusion in manifest.excluded}
    assert "not speech" in reasons["beep"] and "core-sounds-en.txt:6: no audio" in reasons["lost"]
    recording = read_audio(manifest.takes[0].audio)
    assert (recording.rate, recording.duration) == (16000, 1.0)
    assert recording.samples.std() == pytest.approx(babble().std(), rel=0.1)


def test_a_second_fetch_keeps_what_is_there(get, tmp_path):
    get("arctic-bdl", {ARCTIC: arctic()})
    (tmp_path / "corpus/wav/a1.wav").write_bytes(b"mine")
    assert get("arctic-bdl", {}) == 0
    assert (tmp_path / "corpus/wav/a1.wav").read_bytes() == b"mine"


def test_a_folder_of_other_files_is_left_alone(get, tmp_path, capsys):
    write_files(tmp_path / "corpus", {"thesis.txt": "mine"})
    assert get("arctic-bdl", {ARCTIC: arctic()}) == 1
    assert "already holds other files" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("archives", "cause"),
    [
        ({"other": b""}, "404"),
        ({ARCTIC: b"<html>Sign in</html>"}, "cannot be unpacked"),
        ({ARCTIC: arctic()[:-200]}, "cannot be unpacked"),
        ({ARCTIC: tar_of({"x/README": b"nothing"})}, "holds no recordings"),
        ({ARCTIC: arctic(**{"x/wav/../../../escaped": b"x"})}, "points outside"),
        ({ARCTIC: arctic(**{"x/wav/" + "a" * 20000: b"x"})}, "oversized"),
    ],
    ids=["missing", "page", "cut", "empty", "escape", "header"],
)
def test_a_bad_download_is_refused_and_leaves_nothing(get, tmp_path, capsys, archives, cause):
    assert get("arctic-bdl", archives) == 1
    assert cause in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["site"]


@pytest.mark.parametrize(("name", "archive"), [("arctic-bdl", ARCTIC), ("asterisk-en", ASTERISK)])
def test_an_archive_that_is_not_the_publishers_is_refused(get, tmp_path, capsys, name, archive):
    content = arctic()
    assert get(name, {archive: content}, pinned=True) == 1
    sums = f"SHA-256 is {hashlib.sha256(content).hexdigest()}, and should be {CATALOGUE[name].sha256}"
    assert sums in capsys.readouterr().err.splitlines()[-1]
    assert [path.name for path in tmp_path.iterdir()] == ["site"]


def test_an_archive_with_no_known_sum_is_taken(get):
    archive = tar_of({**asterisk_sounds(), "core-sounds-it.txt": PROMPTS}, "gz")
    assert get("asterisk-it", {CATALOGUE["asterisk-it"].archive: archive}, pinned=True) == 0


def test_every_other_archive_has_a_sum_of_its_own():
    sums = [corpus.sha256 for name, corpus in CATALOGUE.items() if name != "asterisk-it"]
    assert len(set(sums)) == len(sums) and all(re.fullmatch("[0-9a-f]{64}", each) for each in sums)


@pytest.mark.parametrize("mishap", MISHAPS)
def test_a_download_is_tried_four_times_and_no_more(get, tmp_path, capsys, mishap):
    assert get("arctic-bdl", {ARCTIC: arctic()}, mishaps=[MISHAPS[mishap]] * 4) == 1
    assert "Tried 4 times" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["site"]
    assert get("arctic-bdl", {ARCTIC: arctic()}, mishaps=[MISHAPS[mishap]] * 3) == 0
    assert capsys.readouterr().err.count("Trying again") == 3
    assert [take.id for take in read_corpus(tmp_path / "corpus").takes] == ["a1"]


@pytest.mark.parametrize("status", [403, 404])
def test_a_refusal_is_not_tried_again(get, capsys, status):
    assert get("arctic-bdl", {ARCTIC: arctic()}, mishaps=[status]) == 1
    assert f"HTTP Error {status}" in capsys.readouterr().err


def test_links_are_not_restored(get, tmp_path):
    assert get("arctic-bdl", {ARCTIC: arctic(**{"x/wav/link.wav": str(tmp_path / "site")})}) == 0
    assert [path.name for path in (tmp_path / "corpus/wav").iterdir()] == ["a1.wav"]


@pytest.mark.parametrize(("module", "limit"), [(download, "MAX_DOWNLOAD"), (unpacking, "MAX_UNPACKED")])
def test_an_archive_past_a_limit_is_refused(get, monkeypatch, capsys, module, limit):
    monkeypatch.setattr(module, limit, 100)
    assert get("arctic-bdl", {ARCTIC: arctic()}) == 1
    assert "limit" in capsys.readouterr().err


def test_an_unknown_name_lists_the_known_ones(get, capsys):
    assert get("arctic", {}) == 1
    assert "arctic-slt" in capsys.readouterr().err


@given(st.lists(st.tuples(st.integers(0, 2047), st.integers(0, 255)), max_size=6), st.booleans())
def test_a_damaged_archive_is_unpacked_or_refused(tmp_path_factory, edits, checksums_fit):
    data = bytearray(tar_of({"x/wav/" + "é" * 60: b"sound", "x/README": b"text"}))
    for place, byte in edits:
        data[place] = byte
    for start in (0, 1024) * checksums_fit:
        data[start + 148 : start + 156] = b"%06o\0 " % tarfile.calc_chksums(data[start : start + 512])[0]
    root = write_files(tmp_path_factory.mktemp("fuzz"), {"a.tar": bytes(data)})
    try:
        unpacking.unpack(root / "a.tar", root / "out", "(.*)")
    except VoicewrightError as error:
        assert edits and "a.tar: cannot be unpacked" in str(error)
    assert {path.name for path in root.iterdir()} <= {"a.tar", "out"}


@needs_programs("apt-get", "dpkg-deb")
def test_apt_serves_though_its_lists_were_never_updated(tmp_path, monkeypatch):
    sounds = {f"usr/share/asterisk/sounds/en_US/{name}": data for name, data in asterisk_sounds().items()}
    text = {"usr/share/doc/sounds/core-sounds-en.txt.gz": gzip.compress(PROMPTS)}
    index = [
        debian_package(tmp_path, name, files)
        for name, files in [("asterisk-core-sounds-en", text), ("asterisk-core-sounds-en-g722", sounds)]
    ]
    system = {
        "archive/Packages": "\n".join(index),
        "etc/sources.list": f"deb [trusted=yes] copy:{tmp_path}/archive ./\n",
        "state/lists/partial/.keep": "",
        "apt.conf": f'Dir::Etc "{tmp_path}/etc"; '
        f'Dir::State "{tmp_path}/state"; Dir::Cache "{tmp_path}/state";'
        'Dir::State::status "/dev/null";\n',
    }
    monkeypatch.setenv("APT_CONFIG", str(write_files(tmp_path, system) / "apt.conf"))
    monkeypatch.setattr(fetching, "download", lambda *_, **__: pytest.fail("apt was passed over"))
    assert main(["corpus", "get", "asterisk-en", str(tmp_path / "corpus")]) == 0
    assert [take.id for take in read_corpus(tmp_path / "corpus").takes] == ["digits_1", "hello"]
    assert not list((tmp_path / "state/lists").glob("*Packages*"))


def debian_package(root, name, files):
    """Build a package in root/archive, and give its entry in the archive's index."""
    control = f"Package: {name}\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: test\n"
    tree = write_files(root / name, {**files, "DEBIAN/control": control})
    (tree / "DEBIAN").chmod(0o755)
    (root / "archive").mkdir(exist_ok=True)
    package = root / "archive" / f"{name}.deb"
    subprocess.run(["dpkg-deb", "--build", tree, package], check=True, capture_output=True)
    digest = hashlib.sha256(package.read_bytes()).hexdigest()
    return f"{control}Filename: ./{package.name}\nSize: {package.stat().st_size}\nSHA256: {digest}\n"
