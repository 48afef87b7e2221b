// The headline follows the dial. Streamlit draws it, and in between its runs the figures are written over.

import { finished, stopKey } from "../../grass_core/maps/viewer/dial.js";

/** @import { Stop } from "../../grass_core/maps/viewer/types.js" */

/** A headline is the finished sparsifier's, whichever round is on show. @param {Stop} stop */
function keyOf(stop) {
  return stopKey(finished(stop));
}

export class Headline {
  /** @type {Map<string, Record<string, string>>} */
  #known = new Map();
  /** @type {Record<string, string> | null} */
  #shown = null;
  // A run for a stop that the hand has left would otherwise put its figures back.
  #watch = new MutationObserver(() => this.#write());

  forget() {
    this.#known.clear();
  }

  /** @param {Stop} stop */
  knows(stop) {
    return this.#known.has(keyOf(stop));
  }

  /** @param {Stop} stop @param {Record<string, string>} facts */
  learn(stop, facts) {
    this.#known.set(keyOf(stop), facts);
  }

  /** @param {Stop} stop  Where the dial stands. @param {Stop} [passed]  A stop on the way, if that is not yet known. */
  show(stop, passed) {
    document.body.toggleAttribute("data-stale-headline", !this.knows(stop));
    this.#shown = this.#known.get(keyOf(stop)) ?? (passed && this.#known.get(keyOf(passed))) ?? this.#shown;
    this.#write();
    const strip = document.querySelector(".st-key-headline");
    if (strip) this.#watch.observe(strip, { subtree: true, characterData: true, childList: true });
  }

  /** Leave the figures to Streamlit again. */
  release() {
    this.#watch.disconnect();
    this.#shown = null;
    document.body.removeAttribute("data-stale-headline");
  }

  #write() {
    const values = Object.values(this.#shown ?? {});
    document.querySelectorAll(".st-key-headline [data-testid=stMetricValue]").forEach((metric, at) => {
      const text = document.createTreeWalker(metric, NodeFilter.SHOW_TEXT).nextNode();
      if (text && values[at] && text.nodeValue !== values[at]) text.nodeValue = values[at];
    });
  }
}
