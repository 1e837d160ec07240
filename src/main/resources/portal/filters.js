// The filters above a list: those that fold away, and the finder that narrows a list without asking the server.

const small = matchMedia('(max-width: 720px)');

export function enhance(parent) {
  // On a small screen they stay folded even when in use, so that what they found is in view.
  parent.querySelector('[data-more-filters=in-use]')?.setAttribute('aria-expanded', !small.matches);
  const finder = parent.querySelector('.finder');
  const words = new URLSearchParams(location.search).get('q');
  if (finder && words) {
    finder.value = words;
    finder.dispatchEvent(new Event('input', { bubbles: true }));
  }
}

/** Puts the finder's words into the address, where the way back finds them. */
export function keep() {
  const finder = document.querySelector('.finder');
  if (!finder) return;
  history.replaceState(history.state, '', location.pathname + (finder.value && `?q=${encodeURIComponent(finder.value)}`));
}

document.addEventListener('click', ({ target }) => {
  const toggle = target.closest('[data-more-filters]');
  toggle?.setAttribute('aria-expanded', toggle.getAttribute('aria-expanded') !== 'true');
});
