// A map that follows the dial. Every picture is the library's own for some stop, and looks stale for any other.

import { finished, sliders, stopKey, stopTitle } from "./dial.js";
import { element } from "./dom.js";
import { Feed } from "./feed.js";
import { openPicture } from "./picture.js";
import { Player } from "./player.js";
import { MapView } from "./view.js";

/** @import { Cameras } from "./camera.js" */
/** @import { Dial } from "./dial.js" */
/** @import { Opened } from "./feed.js" */
/** @import { Parcels } from "./parcels.js" */
/** @import { Control, Frame, Scene, Source, Stop } from "./types.js" */

// With more edges than these, only the nearest stops are fetched ahead, and then none.
const [SMALL_EDGES, MIDDLING_EDGES] = [25_000, 120_000];
const NEAR = 3;
const ASK_AGAIN_MS = 200;
const [IDLE_MS, BUSY_MS] = [250, 2000];

/** The headline's figures, as a list. @param {Record<string, string>} facts */
export function factList(facts) {
  return Object.entries(facts).map(([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value)),
  );
}

/** It tells of a `frame` whenever it shows one. */
export class LiveMap extends EventTarget {
  /** @type {Feed | null} */
  feed = null;
  /** @type {Player | null} */
  player = null;
  /** Whether the host can give frames of other stops. */
  follows = true;
  /** Whether the host sends a frame unasked when the dial rests. */
  isSentTo = true;
  /** The stop of the picture on show. */
  shown = "";
  #ties = new AbortController();
  #asking = 0;
  #turn = 0;
  #sliders = element("div", { class: "grass-dial" });
  #hasSliders = false;
  /** @type {Control[] | null} */
  #offered = null;
  #dial;
  #parcels;

  /** @param {Dial} dial @param {Parcels} parcels @param {Cameras} cameras */
  constructor(dial, parcels, cameras) {
    super();
    this.#dial = dial;
    this.#parcels = parcels;
    this.view = new MapView(parcels, cameras);
    const { root, controls } = this.view;
    dial.addEventListener("move", () => this.follow(), { signal: this.#ties.signal });
    controls.append(this.#sliders);
    root.addEventListener("fullscreenchange", () => this.offerSliders());
  }

  /**
   * Put sliders on the map itself where the page's are out of sight, as they are while it fills the screen.
   * @param {boolean} always
   */
  offerSliders(always = this.#hasSliders) {
    this.#hasSliders = always;
    const isWanted = this.follows && (always || document.fullscreenElement === this.view.root);
    const controls = isWanted ? this.#dial.controls : null;
    if (controls === this.#offered) return;
    this.#offered = controls;
    this.#sliders.replaceChildren(...(isWanted ? sliders(this.#dial, this.#ties.signal) : []));
  }

  /** Start afresh with other frames: those of another graph, say. @param {Source} source */
  connect(source) {
    this.feed?.close();
    this.shown = "";
    this.feed = new Feed(source, this.#parcels, (frame, stop) => this.#show(frame, stop));
    this.view.card.explain = (edge) => source.explain(finished(this.#dial.stop), edge);
  }

  /** Show a map on which the dial has no effect. @param {Scene} scene */
  async showStill(scene) {
    this.feed?.close();
    [this.feed, this.follows, this.view.card.explain] = [null, false, null];
    await this.#opening(async () => {
      const picture = await openPicture(scene, this.#parcels);
      return () => this.view.show(picture);
    });
  }

  /**
   * Only the latest to be opened is shown.
   * @param {() => Promise<() => void>} open
   */
  async #opening(open) {
    const turn = ++this.#turn;
    this.view.root.setAttribute("data-opening", "");
    const finish = await open().catch((/** @type {Error} */ error) => () => this.view.stale(error.message));
    if (turn !== this.#turn) return;
    if (!this.feed) this.view.stale("");
    finish();
    this.view.root.removeAttribute("data-opening");
  }

  /** Take a frame that the host sent unasked. @param {Stop} stop @param {Frame} frame */
  async receive(stop, frame) {
    const [{ feed }, own] = [this, this.#own(stop, frame)];
    await this.#opening(async () => {
      const opened = await feed?.put(own, frame);
      return () => {
        if (opened && (!this.shown || !this.follows)) this.#show(opened, own);
        this.follow();
      };
    });
  }

  get isInSight() {
    const { top, bottom } = this.view.root.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  follow() {
    const stop = this.#own(this.#dial.stop);
    this.player?.update();
    if (!this.feed || !this.shown) return;
    this.view.stale(this.shown === stopKey(stop) ? "" : `Working out ${stopTitle(stop)}…`);
    // A host that sends the frame at which the dial rests is asked only for those on the way, and only if they show.
    const isNeeded = !this.isSentTo || (this.#dial.isMoving && this.isInSight);
    if (this.follows && (isNeeded || this.feed.has(stop))) this.feed.want(stop);
  }

  /** Fetch the nearest stop that is not yet known. False if there is none worth fetching. */
  async lookAhead() {
    const edges = (this.view.picture?.ends.length ?? Infinity) / 2;
    if (!this.follows || edges > MIDDLING_EDGES || !this.isInSight) return false;
    const stops = this.#dial.neighbours(edges > SMALL_EDGES ? NEAR : 40).map((stop) => this.#own(stop));
    const next = stops.find((stop) => !this.feed?.has(stop));
    return Boolean(next && (await this.feed?.fetch(next, { ahead: true })));
  }

  dispose() {
    this.#ties.abort();
    this.player?.pause();
    this.feed?.close();
    this.view.dispose();
  }

  /**
   * The part of a stop that matters to this map.
   * @param {Stop} stop @param {{ scene: Frame["scene"] } | null} like
   */
  #own(stop, like = this.view.picture) {
    return like?.scene?.rounds ? stop : finished(stop);
  }

  /** @param {Opened | Error} frame @param {Stop} stop */
  #show(frame, stop) {
    const { view } = this;
    const isWanted = stopKey(stop) === stopKey(this.#own(this.#dial.stop, frame instanceof Error ? undefined : frame));
    if (frame instanceof Error || !frame.picture) {
      if (isWanted) view.stale(frame instanceof Error ? frame.message : `This map is not of ${stopTitle(stop)}.`);
    } else {
      const rounds = frame.picture.scene.rounds;
      if (rounds && !this.player) {
        this.player = new Player(this.#dial, view, async (wanted) => this.feed?.fetch(wanted));
        view.controls.append(this.player.root);
      }
      if (frame.picture !== view.picture) {
        view.show(frame.picture);
        this.#askAgain();
      }
      this.player?.update(rounds?.count);
      view.root.dataset.stop = this.shown = stopKey(stop);
      view.stale(isWanted ? "" : `Working out ${stopTitle(this.#dial.stop)}…`);
    }
    if (!(frame instanceof Error)) this.dispatchEvent(new CustomEvent("frame", { detail: { stop, frame } }));
  }

  /** The chosen edge may have another story now. */
  #askAgain() {
    const { card } = this.view;
    clearTimeout(this.#asking);
    if (card.selection?.edge === undefined) return;
    card.root.setAttribute("aria-busy", "true");
    this.#asking = setTimeout(() => {
      const edge = card.selection?.edge;
      if (this.view.picture && edge !== undefined) card.showEdge(this.view.picture, edge);
    }, ASK_AGAIN_MS);
  }
}

/**
 * Fetch stops ahead, one at a time, for as long as `isIdle`. Returns the function that sets it going.
 * @param {() => boolean} isIdle @param {() => LiveMap[]} maps
 */
export function lookAheadWhile(isIdle, maps) {
  let [timer, isAsking] = [0, false];
  const start = (wait = IDLE_MS) => {
    clearTimeout(timer);
    timer = setTimeout(next, wait);
  };
  const next = async () => {
    if (isAsking || !isIdle()) return;
    isAsking = true;
    try {
      let found = false;
      for (const map of maps()) found = (isIdle() && (await map.lookAhead())) || found;
      if (found) start(0);
    } catch (error) {
      if (/** @type {{ isBusy?: boolean }} */ (error).isBusy) start(BUSY_MS);
    }
    isAsking = false;
  };
  return () => start();
}
