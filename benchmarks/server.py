"""Load `voicewright serve` with clients of each protocol on loopback, and report errors, delay and memory.

python benchmarks/server.py VOICE SENTENCES.txt [--clients 8] [--seconds 600]
"""

from __future__ import annotations

import argparse
import itertools
import json
import re
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlencode

import psutil
from measuring import MEGABYTE, VOICEWRIGHT, print_table, read_sentences
from wyoming.event import read_event, write_event
from wyoming.tts import Synthesize, SynthesizeChunk, SynthesizeStart, SynthesizeStop

from voicewright.apps.speech.openai import FORMATS

HOST, PATIENCE = "127.0.0.1", 30
LOOKS = 10
"""At the server's memory, evenly through the run."""
FEWEST_BYTES = 1000
"""Less than this is no sentence, in any format."""

Ask = Callable[[str, int], int]
"""From a text and the number of the request to the bytes of sound that came."""


def post(port: int, path: str, body: str) -> int:
    connection = HTTPConnection(HOST, port, timeout=PATIENCE)
    try:
        connection.request("POST", path, body)
        response = connection.getresponse()
        return len(response.read()) if response.status == 200 else 0
    finally:
        connection.close()


def ask_marytts(port: int, text: str, number: int) -> int:
    return post(port, "/process", urlencode({"INPUT_TEXT": text}))


def ask_openai(port: int, text: str, number: int) -> int:
    """In each format by turns."""
    fields = {"input": text, "response_format": FORMATS[number % len(FORMATS)]}
    return post(port, "/v1/audio/speech", json.dumps(fields))


def ask_wyoming(port: int, text: str, number: int) -> int:
    """Whole and streamed by turns."""
    streamed = [SynthesizeStart(), *map(SynthesizeChunk, re.findall(r"\S+\s*", text)), SynthesizeStop()]
    messages, last = (streamed, "synthesize-stopped") if number % 2 else ([Synthesize(text)], "audio-stop")
    with socket.create_connection((HOST, port), PATIENCE) as connection, connection.makefile("rwb") as file:
        for message in messages:
            write_event(message.event(), file)
        heard = 0
        while event := read_event(file):
            heard += len(event.payload or b"")
            if event.type == last:
                return heard
    return 0


def client(ask: Ask, sentences: list[str], until: float) -> list[float | None]:
    """The seconds that each request took, or None where it failed."""
    delays: list[float | None] = []
    for number, text in enumerate(itertools.cycle(sentences)):
        if (started := time.monotonic()) >= until:
            break
        try:
            good = ask(text, number) >= FEWEST_BYTES
        except (OSError, HTTPException):
            good = False
        delays.append(time.monotonic() - started if good else None)
    return delays


def load(
    server: psutil.Process, asks: dict[str, Ask], texts: list[str], clients: int, seconds: float
) -> None:
    until, memory, rows = time.monotonic() + seconds, [], []
    with ThreadPoolExecutor(clients * len(asks)) as pool:
        runs = {
            name: [pool.submit(client, ask, texts[n:] + texts[:n], until) for n in range(clients)]
            for name, ask in asks.items()
        }
        for look in range(1, LOOKS + 1):
            time.sleep(seconds / LOOKS)
            used = server.memory_info()
            own = used.rss - getattr(used, "shared", 0)
            memory.append([look * seconds / LOOKS, used.rss / MEGABYTE, own / MEGABYTE])
    for name, futures in runs.items():
        results = [delay for future in futures for delay in future.result()]
        delays = [delay for delay in results if delay is not None]
        rows.append([name, len(results), len(results) - len(delays), statistics.median(delays)])
    print_table(["protocol", "requests", "errors", "median s"], rows)
    print(f"\nThe server took {sum(server.cpu_times()[:2]):.0f} CPU seconds.\n")
    print_table(["after s", "resident MB", "without mapped files"], memory)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", type=Path)
    parser.add_argument("sentences", type=Path)
    parser.add_argument("--clients", type=int, default=8, help="for each protocol")
    parser.add_argument("--seconds", type=float, default=600)
    args = parser.parse_args()
    sentences = read_sentences(args.sentences)
    command = [*VOICEWRIGHT, "serve", args.voice, "--port", "0", "--wyoming", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            greeting = server.stderr.readline() + server.stderr.readline()
            ports = re.search(r"(?s)port (\d+).*127\.0\.0\.1:(\d+)", greeting) or sys.exit(greeting)
            wyoming, http = map(int, ports.groups())
            asks = {
                "MaryTTS": partial(ask_marytts, http),
                "OpenAI": partial(ask_openai, http),
                "Wyoming": partial(ask_wyoming, wyoming),
            }
            load(psutil.Process(server.pid), asks, sentences, args.clients, args.seconds)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
