import { DIFF_SCRIPT } from '../../../reports/index.ts';

/**
 * Runs in the page. It changes rows in place, so that what the reader has opened, selected or focused stays as it is.
 * A diff was escaped by the proxy; all else is set as text.
 */
export const LIVE_SCRIPT = `${DIFF_SCRIPT}
const POLL_MILLISECONDS = 1000;
const one = (selector, parent = document) => parent.querySelector(selector);
// A page that was opened with its token in the URL may not fetch relative to that URL.
const get = (path) => fetch(new URL(path, location.origin + location.pathname));
const number = (count) => count.toLocaleString('en-US');
let state;

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function create(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

function ago(time) {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const [unit, length] = [['d', 86400], ['h', 3600], ['min', 60]].find(([, length]) => seconds >= length) ?? [];
  return unit ? Math.floor(seconds / length) + ' ' + unit + ' ago' : 'just now';
}

function rowOf({ key, verdict }, parts, isFirst) {
  const summary = create('summary', '', ...parts.map((part) => create(part === 'shape' ? 'code' : 'span', part)));
  const row = create('details', verdict, summary, create('div', 'example'));
  row.addEventListener('toggle', () => showExample(row));
  row.open = location.hash === '#' + key || (isFirst && verdict === 'mismatch');
  row.id = key;
  if (location.hash === '#' + key) setTimeout(() => row.scrollIntoView());
  return row;
}

/** An open row follows its latest example, but not while the reader is selecting or copying in it. */
async function showExample(row) {
  const [example, { latest, shown }] = [one('.example', row), row.dataset];
  const isInUse = example.matches(':focus-within') || (!getSelection().isCollapsed && example.contains(getSelection().anchorNode));
  if (!row.open || latest === shown || isInUse) return;
  row.dataset.shown = latest;
  const response = await get('diff/' + row.id).catch(() => undefined);
  if (response?.ok) {
    example.innerHTML = await response.text();
    example.append(create('button', 'link', 'Copy link to this row'));
    example.lastChild.dataset.copy = JSON.stringify(location.origin + location.pathname + '#' + row.id);
    revealMarks(example);
  } else if (!example.firstChild) example.append(create('p', 'note', 'The example cannot be had any more.'));
}

function groupTexts({ count, shape, kinds, divergence, lastSeen }) {
  return { count: number(count) + '×', shape, badge: divergence ?? kinds.join(', '), place: ago(lastSeen) };
}

function reasonTexts({ count, verdict, reason, lastSeen }) {
  return { count: number(count) + '×', badge: verdict, text: reason, place: ago(lastSeen) };
}

function showList(section, items, textsOf) {
  const words = one('#search').value.toLowerCase().split(/\\s+/);
  const list = one('#' + section + ' .list');
  const earlier = new Map([...list.children].map((row) => [row.id, row]));
  const rows = items.flatMap((item, position) => {
    const texts = textsOf(item);
    const haystack = [item.id, item.errors, ...item.labels, ...Object.values(texts)].join(' ').toLowerCase();
    if (!words.every((word) => haystack.includes(word))) return [];
    const row = earlier.get(item.key) ?? rowOf(item, Object.keys(texts), position === 0 && earlier.size === 0);
    row.dataset.latest = item.id + item.lastSeen;
    showExample(row);
    for (const [name, text] of Object.entries(texts)) setText(one('.' + name, row), text);
    return row;
  });
  for (const row of earlier.values()) if (!rows.includes(row)) row.remove();
  // Rows keep their places while the reader is among them.
  const isInUse = list.matches(':hover, :focus-within');
  rows.forEach((row, position) => {
    if (isInUse ? !row.isConnected : list.children[position] !== row) {
      list.insertBefore(row, isInUse ? null : (list.children[position] ?? null));
    }
  });
  return rows.length;
}

function show() {
  const { headline, subject, wrong, activity, coverage, tone, summary, troubles, groups, reasons } = state;
  document.title = headline + ' · esql-parity';
  one('header').className = tone;
  for (const [selector, text] of [['h1', headline], ['#subject', subject], ['#wrong', wrong], ['#activity', activity], ['#coverage', coverage]]) {
    setText(one(selector), text);
  }
  for (const card of document.querySelectorAll('[data-verdict]')) {
    setText(one('b', card), number(summary[card.dataset.verdict]));
    card.classList.toggle('none', summary[card.dataset.verdict] === 0);
  }
  one('#troubles').replaceChildren(...troubles.map((text) => create('li', '', text)));

  let shown = showList('reasons', reasons, reasonTexts);
  for (const verdict of ['mismatch', 'known']) {
    shown += showList(verdict, groups.filter((group) => group.verdict === verdict), groupTexts);
  }
  const isEmpty = groups.length + reasons.length === 0;
  one('.filters').hidden = isEmpty;
  const hint = isEmpty ? 'Queries whose answers differ will show here as they pass.' : 'Nothing fits the filter.';
  setText(one('#hint'), shown === 0 ? hint : '');
}

async function poll() {
  const fresh = await get('state').then((response) => (response.ok ? response.json() : undefined)).catch(() => undefined);
  one('#connection').className = 'badge ' + (fresh ? 'match' : 'skipped');
  setText(one('#connection'), fresh ? 'live' : 'disconnected');
  state = fresh ?? state;
  if (state) show();
  setTimeout(poll, POLL_MILLISECONDS);
}

one('#search').addEventListener('input', show);
poll();
`;
