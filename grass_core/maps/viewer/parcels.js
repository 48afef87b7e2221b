// Fetching arrays, each only once.

/** @import { Parcel } from "./types.js" */

const MOST_BYTES = 400e6;

/** @param {string} text */
export function fromBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes.buffer;
}

export class Parcels {
  /** @type {Map<string, { bytes: Promise<ArrayBuffer>, size: number }>} In order of last use. */
  #known = new Map();
  #fetch;

  /** @param {(name: string) => Promise<ArrayBuffer>} fetchBytes */
  constructor(fetchBytes) {
    this.#fetch = fetchBytes;
  }

  /** @param {Parcel} parcel */
  async open({ name, base64 }) {
    if (name === undefined) return fromBase64(base64 ?? "");
    const entry = this.#known.get(name) ?? { bytes: this.#fetch(name), size: 0 };
    this.#known.delete(name);
    this.#known.set(name, entry);
    try {
      entry.size = (await entry.bytes).byteLength;
    } catch (error) {
      this.#known.delete(name);
      throw error;
    }
    let total = 0;
    for (const [other, { size }] of [...this.#known].reverse()) {
      total += size;
      if (total > MOST_BYTES && other !== name) this.#known.delete(other);
    }
    return entry.bytes;
  }
}
