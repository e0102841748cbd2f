// The manual is inside the page, which can load nothing.
import { byId } from './dom.js';

/** The HTML of each page by its path without `.md`, which the build puts in. */
declare const MANUAL: Readonly<Record<string, string>>;

const dialog = byId<HTMLDialogElement>('manual');
const article = byId('manual-page');

export const hasPage = (page: string): boolean => Object.hasOwn(MANUAL, page);

export function showPage(page: string, anchor = ''): void {
  article.innerHTML = MANUAL[page];
  if (!dialog.open) dialog.showModal();
  article.scrollTop = 0;
  article.querySelector(`[data-anchor="${anchor}"]`)?.scrollIntoView();
  article.focus({ preventScroll: true });
}

addEventListener('click', (event) => {
  const { page, section } = (event.target as Element).closest<HTMLElement>('[data-page]')?.dataset ?? {};
  if (page === undefined) return;
  event.preventDefault();
  showPage(page, section);
});
