/**
 * Runs in the page. It builds a screenful of results at a time, and a diff only when it is opened, which keeps the
 * page quick. An item's `diff` was escaped when the page was written; all else is set as text.
 */
export const PAGE_SCRIPT = `
const PAGE_SIZE = 100;
const byId = (id) => document.getElementById(id);
const items = JSON.parse(byId('data').textContent);
for (const item of items) item.words = [item.name, item.place, item.gist, item.query].join('\\n').toLowerCase();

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
  const fill = () => details.children.length === 1 && details.insertAdjacentHTML('beforeend', item.diff);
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
    more.textContent = 'Show more (' + (chosen.length - list.children.length) + ' left)';
    return list.children[start];
  };
  more.onclick = () => extend(PAGE_SIZE).firstChild.focus();
  list.replaceChildren();
  extend(pageSize);
}

const form = byId('filters');
function filter() {
  const words = byId('search').value.toLowerCase().split(/\\s+/);
  const tags = [...form.querySelectorAll('select')].map((select) => select.value).filter(Boolean);
  const chosen = items.filter(
    (item) => tags.every((tag) => item.tags.includes(tag)) && words.every((word) => item.words.includes(word)),
  );
  byId('count').textContent = chosen.length + ' of ' + items.length + ' results';
  show(byId('results'), chosen, PAGE_SIZE, false);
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
  const select = byId(tag.slice(0, tag.indexOf(':')));
  select.value = tag;
  filter();
  select.focus();
  byId('results').scrollIntoView();
});

document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape' && event.target.matches('input')) {
    event.preventDefault();
    byId('results').focus();
  }
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches('input, select')) return;
  const step = { j: 1, k: -1 }[event.key];
  if (step) {
    const scope = event.target.id === 'results' ? event.target : document;
    const summaries = [...scope.querySelectorAll('.list summary')];
    summaries[Math.max(0, summaries.indexOf(document.activeElement) + step)]?.focus();
  } else if (event.key === '/') {
    event.preventDefault();
    byId('search').focus();
  }
});

if (byId('changes')) show(byId('changes'), items.filter((item) => item.isRegression), 10, true);
filter();
`;
