// In the page: frames of panning a map, and of a plain loop that draws the same edges into ImageData.

export async function timePanning(root) {
  const { view } = root;
  const [width, height] = view.panels[0].size;
  const frame = () => new Promise(requestAnimationFrame);
  const median = async (step) => {
    const times = [];
    for (let at = 0; at < 15; at++) {
      await frame();
      const began = performance.now();
      step(at % 2 ? -3 : 3);
      await frame();
      // The frame is on the screen once the next task runs.
      await new Promise((resolve) => setTimeout(resolve));
      times.push(performance.now() - began);
    }
    return times.sort((a, b) => a - b)[7];
  };
  const { ends, panels } = view.picture;
  const pens = panels.map(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    return root.appendChild(canvas).getContext("2d");
  });
  const plain = (shift) => {
    panels.forEach(({ points, layers }, panel) => {
      const image = new ImageData(width, height);
      const pixels = new Uint32Array(image.data.buffer);
      const scale = 0.9 * Math.min(width, height);
      for (const { groups } of layers.filter((layer) => layer.kind === "edges")) {
        for (const edges of groups) plot(pixels, width, points, ends, edges, scale, width / 2 + shift, height / 2);
      }
      pens[panel].putImageData(image, 0, 0);
    });
  };
  const pan = (shift) => view.camera.pan(shift, 0, width, height);
  const afresh = (shift) => {
    pan(shift);
    view.redraw();
  };
  return { plain: await median(plain), panning: await median(pan), afresh: await median(afresh) };
}

function plot(pixels, width, points, ends, edges, scale, left, top) {
  for (let at = 0; at < edges.length; at++) {
    const from = 2 * ends[2 * edges[at]];
    const to = 2 * ends[2 * edges[at] + 1];
    const x = left + scale * points[from];
    const y = top - scale * points[from + 1];
    const dx = scale * (points[to] - points[from]);
    const dy = scale * (points[from + 1] - points[to + 1]);
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy))) || 1;
    for (let step = 0; step < steps; step++) {
      pixels[((y + (dy * step) / steps) | 0) * width + ((x + (dx * step) / steps) | 0)] = 0xff9d8a7f;
    }
  }
}
