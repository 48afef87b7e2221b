// Plotly selects whatever the pointer last moved over. A finger makes no such move, and nor does a mouse that
// clicks twice in one place, so each press begins with one.
window.grassPress ??= (event) => {
  const { clientX, clientY } = event.touches?.[0] ?? event;
  if (event.target.matches(".nsewdrag")) event.target.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY }));
};
for (const kind of ["touchstart", "mousedown"]) {
  document.addEventListener(kind, window.grassPress, { capture: true, passive: true });
}
