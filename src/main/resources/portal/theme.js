// Light or dark. A link's theme lasts for its own visit; only what the visitor chooses is kept for later ones.
import { stored } from './credential.js';

const CHOSEN = 'postrider:chosen-theme';
const html = document.documentElement;

/** What the link of this visit asked for, until the visitor chooses. */
export let linked = null;
let chosen = null;

export function follow(wanted) {
  linked = ['light', 'dark'].includes(wanted) ? wanted : null;
  html.dataset.theme = linked ?? stored('localStorage', CHOSEN) ?? chosen ?? '';
}

export function toggle() {
  const dark = html.dataset.theme ? html.dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  chosen = dark ? 'light' : 'dark';
  stored('localStorage', CHOSEN, chosen);
  follow(null);
}
