// Lossless capture. MediaRecorder would compress, so the samples come from an audio worklet.

const PROCESSING = ["echoCancellation", "noiseSuppression", "autoGainControl", "voiceIsolation"];
const MOST_CHANNELS = 2;
const CHOSEN = "microphone";
const TAIL_SECONDS = 0.3; // Speakers press Stop on their last sound.
const METER_FALL_DECIBELS = 2;
export const METER_MILLISECONDS = 80;
const CURES = {
  NotAllowedError: "The browser blocks it. Allow it with the icon beside the page's address, and try again.",
  NotFoundError: "None was found. Plug one in, and try again.",
  NotReadableError: "Another program may be using it. Close that, and try again.",
};

async function inputs() {
  return (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "audioinput");
}

export class Microphone {
  #blocks = null;
  #peak = 0;

  /** With no `deviceId` it is the one chosen last, if that is there. `onLost` is called if the device goes away. */
  static async open(deviceId, onLost) {
    if (!navigator.mediaDevices) throw new Error("Browsers record only on localhost or over HTTPS.");
    const audio = Object.fromEntries(PROCESSING.map((name) => [name, false]));
    audio.channelCount = { ideal: MOST_CHANNELS };
    if (deviceId) audio.deviceId = { exact: deviceId };
    else if (localStorage[CHOSEN] && (await inputs()).some((input) => input.deviceId === localStorage[CHOSEN])) {
      audio.deviceId = { exact: localStorage[CHOSEN] };
    }
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
      throw new Error(CURES[error.name] ?? error.message);
    });
    if (deviceId) localStorage[CHOSEN] = deviceId;
    const [track] = stream.getAudioTracks();
    // At any other rate than the device's, the browser would resample.
    const context = new AudioContext({ sampleRate: track.getSettings().sampleRate, latencyHint: "playback" });
    await context.audioWorklet.addModule(new URL("capture.js", import.meta.url));
    const node = new AudioWorkletNode(context, "capture", { channelInterpretation: "discrete" });
    const source = context.createMediaStreamSource(stream);
    source.connect(node).connect(context.destination);
    await context.resume();
    track.onended = onLost;
    return new Microphone(track, context, source, node);
  }

  constructor(track, context, source, node) {
    // The source is held only so that it is not collected.
    Object.assign(this, { track, context, source, rate: context.sampleRate, length: 0 });
    node.port.onmessage = ({ data }) => this.#receive(data);
  }

  /** The kinds of processing that the browser would not turn off. */
  get processing() {
    return PROCESSING.filter((name) => this.track.getSettings()[name]);
  }

  /** Fill a `select` with the microphones, and choose this one. */
  async listIn(select) {
    select.replaceChildren(...(await inputs()).map(({ label, deviceId }) => new Option(label, deviceId)));
    select.value = this.track.getSettings().deviceId;
  }

  /** Move a `meter` of decibels to the highest sample since the last call. */
  showPeak(meter) {
    meter.value = Math.max(20 * Math.log10(this.#peak + 1e-6), meter.value - METER_FALL_DECIBELS);
    this.#peak = 0;
  }

  start() {
    this.#blocks = [];
    this.length = 0;
  }

  /** Stop in a moment. */
  async finish() {
    await new Promise((resolve) => setTimeout(resolve, 1000 * TAIL_SECONDS));
    return this.stop();
  }

  /** The louder channel alone: a mix would halve a microphone that is on one input of two. */
  stop() {
    const channels = Array.from({ length: MOST_CHANNELS }, () => new Float32Array(this.length));
    let at = 0;
    for (const block of this.#blocks) {
      channels.forEach((samples, number) => samples.set(block[number] ?? block[0], at));
      at += block[0].length;
    }
    this.#blocks = null;
    const energies = channels.map((samples) => samples.reduce((sum, sample) => sum + sample * sample, 0));
    return channels[energies.indexOf(Math.max(...energies))];
  }

  close() {
    this.track.stop();
    this.context.close();
  }

  #receive(block) {
    for (const samples of block) for (const sample of samples) this.#peak = Math.max(this.#peak, Math.abs(sample));
    if (this.#blocks) {
      this.#blocks.push(block);
      this.length += block[0].length;
    }
  }
}
