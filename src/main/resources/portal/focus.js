// Keeps the keyboard's place. Whatever replaces the focused element, the focus goes to its like or to what held it.
import { framed } from './credential.js';

const CONTROLS = 'a[href], button, input, select, textarea, summary, [tabindex]';
const NAMING = ['id', 'name', 'href', 'hx-post'];

let held = null;

/** What tells a control from the others of its page, also once the page has been fetched again. */
function identity(element) {
  const names = NAMING.map((attribute) => element.getAttribute(attribute) ?? '').join(' ');
  const form = element.closest('form');
  return [
    element.tagName,
    names.trim() ? names : element.getAttribute('aria-label') ?? element.textContent,
    element.matches('button, [type=checkbox], [type=radio]') && element.value,
    form?.getAttribute('hx-post') ?? form?.getAttribute('action'),
  ].join('|');
}

/** The places to try, best first. A control that is folded away cannot take the focus, but its summary can. */
function* successors({ element, was, holders }) {
  const holder = holders.map((id) => document.getElementById(id)).find(Boolean);
  const twin = [...(holder?.querySelectorAll(CONTROLS) ?? [])].find((each) => identity(each) === was);
  yield twin ?? document.getElementById(element.id);
  yield twin?.closest('details')?.querySelector('summary');
  if (holder?.id !== 'root') yield holder;
  yield document.getElementById('main');
}

function restore() {
  const lost = held;
  for (const successor of successors(lost)) {
    if (successor && !successor.matches(CONTROLS)) successor.tabIndex = -1;
    successor?.focus({ preventScroll: true });
    if (document.activeElement !== successor) continue;
    if (typeof successor.selectionStart === 'number') {
      successor.setSelectionRange(lost.element.selectionStart, lost.element.selectionEnd);
    }
    return;
  }
}

document.addEventListener('focusin', ({ target }) => {
  const holders = [];
  for (let parent = target; (parent = parent.parentElement?.closest('[id]')); ) holders.push(parent.id);
  held = { element: target, was: identity(target), holders };
});

new MutationObserver(() => {
  if (!held || held.element.isConnected || document.activeElement !== document.body) return;
  // A frame must not take the focus back from the page around it.
  if (framed && !document.hasFocus()) held = null;
  else restore();
}).observe(document.getElementById('root'), { childList: true, subtree: true });
