import subprocess

from support.needs import needs_programs
from voicewright.cli.main import main


@needs_programs("bash")
def test_bash_completes_commands_and_their_options(capsys):
    assert main(["completion", "bash"]) == 0
    script = capsys.readouterr().out

    def completed(*words):
        ask = f"COMP_WORDS=(voicewright {' '.join(words)}); COMP_CWORD={len(words)}; _shtab_voicewright"
        session = f'{script}\n{ask}; echo "${{COMPREPLY[@]}}"'
        return subprocess.run(["bash"], input=session, capture_output=True, text=True).stdout.split()

    assert completed("sa") == ["say"]
    assert completed("say", "--ra") == ["--rate", "--range"]
