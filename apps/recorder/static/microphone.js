// Lossless capture. MediaRecorder would compress, so the samples come from an audio worklet.

const PROCESSING = ["echoCancellation", "noiseSuppression", "autoGainControl", "voiceIsolation"];
const MOST_CHANNELS = 2;

export class Microphone {
  #blocks = null;
  #peak = 0;

  /** `onLost` is called if the device goes away. */
  static async open(deviceId, onLost) {
    if (!navigator.mediaDevices) throw new Error("Browsers record only on localhost or over HTTPS.");
    const audio = Object.fromEntries(PROCESSING.map((name) => [name, false]));
    audio.channelCount = { ideal: MOST_CHANNELS };
    if (deviceId) audio.deviceId = { exact: deviceId };
    const stream = await navigator.mediaDevices.getUserMedia({ audio });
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

  /** The highest sample since the last call, in decibels. */
  readPeak() {
    const peak = this.#peak;
    this.#peak = 0;
    return 20 * Math.log10(peak + 1e-6);
  }

  start() {
    this.#blocks = [];
    this.length = 0;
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
