// Remembers the lists from which pages were opened, each with its filter and its page, for the way back.

const MOST_KEPT = 8;
const pathOf = (href) => new URL(href, document.baseURI).pathname;

/** Newest first. It is kept with each history entry, so it survives a reload. */
export let lists = [];

export function restore(kept) {
  lists = kept ?? [];
}

/** Called when a row of the current page is followed. */
export function leave(link) {
  const label = document.querySelector('h1').textContent;
  lists = [{ href: location.href, label, opened: link.pathname }, ...lists].slice(0, MOST_KEPT);
}

/** The address of a list as it was left, or else the one given. */
export const asLeft = (href) => lists.find((list) => pathOf(list.href) === pathOf(href))?.href ?? href;

/** Forgets how the current page was last left, and points its back link at where the visitor came from. */
export function arrive() {
  lists = lists.filter(({ href }) => pathOf(href) !== location.pathname);
  const back = document.querySelector('a.back');
  const origin = lists.find(({ opened }) => opened === location.pathname);
  if (back) Object.assign(back, origin ? { href: origin.href, textContent: origin.label } : { href: asLeft(back.href) });
}
