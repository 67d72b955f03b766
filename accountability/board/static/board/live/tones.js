// Each alarm has its own pitch and rhythm: notes are [start s, length s, from Hz, to Hz].
export const TONES = {
  mayday: {
    wave: "square",
    everyS: 1.6,
    notes: [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [n * 0.15, 0.15, n % 2 ? 950 : 1400]),
  },
  reentry: {
    wave: "sawtooth",
    everyS: 2.5,
    notes: [
      [0, 0.5, 500, 1300],
      [0.6, 0.5, 500, 1300],
    ],
  },
  unaccounted: {
    wave: "square",
    everyS: 2.5,
    notes: [
      [0, 0.18, 880],
      [0.3, 0.18, 880],
      [0.6, 0.18, 880],
    ],
  },
  doubt: {
    wave: "triangle",
    everyS: 4,
    notes: [
      [0, 0.25, 1175],
      [0.3, 0.25, 660],
      [0.6, 0.25, 1175],
    ],
  },
  air: { wave: "square", everyS: 8, notes: [0, 1, 2, 3, 4, 5].map((n) => [n * 0.09, 0.05, 1760]) },
  stale: { wave: "sawtooth", everyS: 6, notes: [[0, 0.7, 330, 200]] },
  par_due: {
    wave: "sine",
    everyS: 10,
    notes: [
      [0, 0.35, 784],
      [0.4, 0.6, 587],
    ],
  },
};

const VOLUME = 0.35;
const EDGE_S = 0.01;
let audio = null;

// Silent Mode mutes Web Audio on an iPad or iPhone, unless the page's sound counts as playback. Safari from 16.4 can
// be told so. Before that, it does for as long as an audio element plays.
const hasSilentMode = /iPad|iPhone|Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1;
let silentLoop = null;

export const isArmed = () => audio?.state === "running";
export const mayBeMuted = () =>
  hasSilentMode && navigator.audioSession?.type !== "playback" && !(silentLoop?.readyState > 1 && !silentLoop.paused);

function outrankSilentMode() {
  if (navigator.audioSession) navigator.audioSession.type = "playback";
  if (!mayBeMuted()) return;
  if (!silentLoop || silentLoop.error) silentLoop = new Audio(new URL("../silence.wav", import.meta.url));
  silentLoop.loop = true;
  silentLoop.play().catch(() => null);
}

/** Browsers keep sound off until the first touch, and may turn it off again. */
export function armOnTouch() {
  function arm() {
    outrankSilentMode();
    audio ??= new AudioContext();
    if (!isArmed()) audio.resume();
  }
  for (const touch of ["click", "keyup"]) addEventListener(touch, arm);
}

export function play(kind) {
  const { wave, notes } = TONES[kind];
  for (const [startS, lengthS, fromHz, toHz = fromHz] of notes) {
    const start = audio.currentTime + startS;
    const end = start + lengthS;
    const voice = new OscillatorNode(audio, { type: wave, frequency: fromHz });
    const level = new GainNode(audio, { gain: 0 });
    voice.frequency.setValueAtTime(fromHz, start).linearRampToValueAtTime(toHz, end);
    level.gain.setValueAtTime(0, start).linearRampToValueAtTime(VOLUME, start + EDGE_S);
    level.gain.setValueAtTime(VOLUME, end - EDGE_S).linearRampToValueAtTime(0, end);
    voice.connect(level).connect(audio.destination);
    voice.start(start);
    voice.stop(end);
  }
}
