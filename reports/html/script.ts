import { DIFF_SCRIPT } from './diff-script.ts';

/**
 * Runs in the page. It builds a screenful of results at a time, and a diff only when it is opened, which keeps the
 * page quick. An item's `diff` was escaped when the page was written; all else is set as text.
 */
export const PAGE_SCRIPT = `${DIFF_SCRIPT}
const PAGE_SIZE = 100;
const byId = (id) => document.getElementById(id);
const { items, causes } = JSON.parse(byId('data').textContent);
const number = (count) => count.toLocaleString('en-US');
const textOf = (html) => html.replace(/<button[^>]*>[^<]*|<[^>]*>/g, ' ').replace(/&(#39|\\w+);/g, (_, name) => ({ amp: '&', lt: '<', gt: '>', quot: '"' })[name] ?? "'");
const wordsOf = (item) => (item.words ??= [item.id, item.name, item.place, item.gist, textOf(item.diff)].join('\\n').toLowerCase());

function element(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text ?? '' });
}

function entry(item, isOpen) {
  const summary = element('summary', '');
  summary.append(
    element('span', 'badge ' + item.label.replace(' ', '-'), item.label),
    element('span', 'name', item.name),
    element('span', 'gist', item.gist),
    element('span', 'place', item.place),
  );
  const details = element('details', '');
  details.append(summary);
  const fill = () => {
    if (details.children.length === 1) {
      details.insertAdjacentHTML('beforeend', item.diff);
      const link = element('button', 'link', 'Copy link to this result');
      link.dataset.copy = JSON.stringify(location.href.split('#')[0] + '#result=' + encodeURIComponent(item.id));
      details.lastChild.append(link);
    }
    revealMarks(details);
  };
  details.addEventListener('toggle', fill);
  details.open = isOpen;
  if (isOpen) fill();
  return details;
}

function show(section, chosen, pageSize, opensFirst) {
  const list = section.querySelector('.list');
  const more = section.querySelector('.more');
  const extend = (size) => {
    const start = list.children.length;
    list.append(...chosen.slice(start, start + size).map((item, at) => entry(item, opensFirst && start + at === 0)));
    more.hidden = list.children.length === chosen.length;
    more.textContent = 'Show more (' + number(chosen.length - list.children.length) + ' left)';
    return list.children[start];
  };
  more.onclick = () => extend(PAGE_SIZE).firstChild.focus();
  list.replaceChildren();
  extend(pageSize);
}

for (const details of document.querySelectorAll('[data-cause]')) {
  details.addEventListener('toggle', () => {
    const body = details.lastChild;
    body.append(element('div', 'list card'), element('button', 'more'));
    show(body, causes[details.dataset.cause].map((at) => items[at]), 10, true);
  }, { once: true });
}

/** Where j and k go on from while the focus is on no row. */
let scope = document;
const form = byId('filters');
function showResults(chosen, opensFirst) {
  byId('count').textContent = number(chosen.length) + ' of ' + number(items.length) + ' results';
  show(byId('results'), chosen, PAGE_SIZE, opensFirst);
}
function filter() {
  const words = byId('search').value.toLowerCase().split(/\\s+/).filter(Boolean);
  const tags = [...form.querySelectorAll('select')].map((select) => select.value).filter(Boolean);
  const fits = (item) => tags.every((tag) => item.tags.includes(tag)) && words.every((word) => wordsOf(item).includes(word));
  showResults(items.filter(fits), false);
  scope = byId('results');
}
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
byId('clear').addEventListener('click', () => {
  form.reset();
  filter();
});

document.addEventListener('click', (event) => {
  const tag = event.target.closest('[data-tag]')?.dataset.tag;
  if (tag === undefined) return;
  form.reset();
  byId(tag.slice(0, tag.indexOf(':'))).value = tag;
  filter();
  byId('results').focus();
  byId('results').scrollIntoView();
});

function move(step) {
  const row = document.activeElement.closest('.list > details, .cause')?.firstChild;
  const within = row?.closest('#results') ?? (row ? document : scope);
  const isShown = (summary) => !summary.parentNode.parentNode.closest('details:not([open])');
  const rows = [...within.querySelectorAll('.list > details > summary, .cause > summary')].filter(isShown);
  const next = rows[row ? rows.indexOf(row) + step : 0];
  const more = within.id === 'results' && step > 0 && within.querySelector('.more:not([hidden])');
  if (next) next.focus();
  else if (more) more.click();
}

document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape' && event.target.matches('input')) {
    event.preventDefault();
    scope = byId('results');
    scope.focus();
  }
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches('input') || !'jk/'.includes(event.key)) return;
  // A list of options would take the letter for the start of one.
  event.preventDefault();
  if (event.key === '/') byId('search').focus();
  else move(event.key === 'j' ? 1 : -1);
});

function followLink() {
  const id = new URLSearchParams(location.hash.slice(1)).get('result');
  if (id === null) return;
  form.reset();
  showResults(items.filter((item) => item.id === id), true);
  byId('results').scrollIntoView();
  byId('results').querySelector('summary')?.focus();
}
addEventListener('hashchange', followLink);

if (byId('changes')) show(byId('changes'), items.filter((item) => item.isRegression), 10, true);
showResults(items, false);
followLink();
`;
