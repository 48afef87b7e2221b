// The frames of one map, stop by stop: remembered, fetched one at a time, and fetched ahead while nothing else is.

import { stopKey } from "./dial.js";
import { openPicture } from "./picture.js";

/** @import { Parcels } from "./parcels.js" */
/** @import { Asking, Frame, Picture, Source, Stop } from "./types.js" */
/** @typedef {Frame & { picture: Picture | null }} Opened */

// Frames are remembered up to this many edges in all.
const MOST_EDGES = 6e6;
const MOST_FRAMES = 300;
// A frame that takes longer than this is given up as soon as another stop is wanted.
const PATIENCE_MS = 350;

export class Feed {
  /** @type {Map<string, Opened>} In order of last use. */
  #frames = new Map();
  /** @type {{ key: string, began: number, abort: AbortController } | null} */
  #asked = null;
  /** @type {Stop | null} */
  #wanted = null;
  #giveUp = 0;
  #parcels;
  #deliver;

  /**
   * @param {Source} source @param {Parcels} parcels
   * @param {(frame: Opened | Error, stop: Stop) => void} deliver  Also given frames that the hand has since left.
   */
  constructor(source, parcels, deliver) {
    this.source = source;
    this.#parcels = parcels;
    this.#deliver = deliver;
  }

  /** @param {Stop} stop */
  has(stop) {
    return this.#frames.has(stopKey(stop));
  }

  /** Remember a frame that came unasked. @param {Stop} stop @param {Frame} frame */
  async put(stop, frame) {
    const opened = { ...frame, picture: frame.scene && (await openPicture(frame.scene, this.#parcels)) };
    this.#frames.delete(stopKey(stop));
    this.#frames.set(stopKey(stop), opened);
    const room = Math.min(Math.max((2 * MOST_EDGES) / (opened.picture?.ends.length || 1), 3), MOST_FRAMES);
    for (const old of [...this.#frames.keys()].slice(0, -room)) this.#frames.delete(old);
    return opened;
  }

  /** @param {Stop} stop @param {Asking} asking */
  async fetch(stop, asking = {}) {
    return this.#frames.get(stopKey(stop)) ?? this.put(stop, await this.source.frame(stop, asking));
  }

  /** Deliver this stop's frame: at once if it is known. @param {Stop} stop */
  want(stop) {
    const [known, asked] = [this.#frames.get(stopKey(stop)), this.#asked];
    this.#wanted = known ? null : stop;
    clearTimeout(this.#giveUp);
    if (known) this.#deliver(known, stop);
    if (!asked) this.#ask();
    else if (asked.key !== stopKey(stop)) {
      this.#giveUp = setTimeout(() => asked.abort.abort(), asked.began + PATIENCE_MS - performance.now());
    }
  }

  close() {
    this.#wanted = null;
    this.#asked?.abort.abort();
  }

  async #ask() {
    const stop = this.#wanted;
    if (!stop) return;
    const [key, abort] = [stopKey(stop), new AbortController()];
    this.#asked = { key, abort, began: performance.now() };
    const frame = await this.fetch(stop, { signal: abort.signal }).catch((/** @type {Error} */ error) => error);
    const wanted = this.#wanted;
    this.#asked = null;
    if (wanted && !abort.signal.aborted) {
      if (stopKey(wanted) === key) this.#wanted = null;
      this.#deliver(frame, stop);
    }
    this.#ask();
  }
}
