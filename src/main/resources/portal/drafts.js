// A page is fetched afresh after each change. What was typed into its other forms, and not yet saved, is carried over.

const root = document.getElementById('root');
const shownAs = new WeakMap();
const sent = new WeakSet();
let shownPath;
let drafts = new Map();

const ticks = (control) => control.matches('[type=checkbox], [type=radio]');
const stateOf = (control) => (ticks(control) ? control.checked : control.value);

/** Each control of a form that posts, under a key that is the same when the page is fetched again. */
function* controls(parent) {
  for (const form of parent.querySelectorAll('form[hx-post]')) {
    const subject = [...form.querySelectorAll('[type=hidden]')].map(({ value }) => value);
    for (const control of form.querySelectorAll('[name]:is(input, select, textarea):not([type=hidden], [type=file])')) {
      const key = [form.getAttribute('hx-post'), subject, control.name, ticks(control) ? control.value : null];
      yield [JSON.stringify(key), control];
    }
  }
}

document.addEventListener('htmx:beforeSwap', ({ detail: { xhr, requestConfig: { elt: source } } }) => {
  if (xhr.status === 204) sent.add(source);
  if (source !== root || xhr.status !== 200) return;
  const edited = ([, control]) => !sent.has(control.form) && stateOf(control) !== shownAs.get(control);
  const kept = shownPath === location.pathname ? [...controls(root)].filter(edited) : [];
  drafts = new Map(kept.map(([key, control]) => [key, stateOf(control)]));
  shownPath = location.pathname;
});

/** Call it once the new controls have the values that the server gave. */
export function restore(parent) {
  const fresh = [...controls(parent)].filter(([, control]) => !shownAs.has(control));
  // All of them first, since ticking a radio button unticks another.
  for (const [, control] of fresh) shownAs.set(control, stateOf(control));
  for (const [key, control] of fresh) {
    if (!drafts.has(key) || drafts.get(key) === shownAs.get(control)) continue;
    control[ticks(control) ? 'checked' : 'value'] = drafts.get(key);
    control.closest('details')?.setAttribute('open', '');
    control.form.querySelector('.unsaved')?.removeAttribute('hidden');
  }
  drafts.clear();
}
