// Line numbers beside code, and the way from an error to its place.

function number(area) {
  const gutter = area.previousElementSibling;
  const lines = area.value.split('\n').length;
  if (gutter.dataset.lines !== String(lines)) {
    gutter.dataset.lines = lines;
    gutter.textContent = Array.from({ length: lines }, (_, index) => index + 1).join('\n');
  }
  gutter.scrollTop = area.scrollTop;
}

export function enhance(parent) {
  parent.querySelectorAll('.editor textarea').forEach(number);
}

// A scroll does not bubble.
for (const name of ['input', 'scroll']) {
  document.addEventListener(name, ({ target }) => target.matches?.('.editor textarea') && number(target), true);
}

/** Puts the caret where an error says that it is. Columns count characters, and an emoji is one. */
export function goToError(area, error) {
  const [, line, column = 1] = error.match(/^line (\d+)(?:, column (\d+))?:/i) ?? [];
  const lines = area.value.split('\n');
  if (!line || line > lines.length) return;
  const place = [...lines.slice(0, line - 1), [...lines[line - 1]].slice(0, column - 1).join('')].join('\n').length;
  area.setSelectionRange(place, place);
  area.scrollTop = (line - 1) * parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2;
}
