import { VERDICTS } from '../../../compare/index.ts';
import {
  markup,
  Markup,
  OUTCOMES,
  PAGE_STYLES,
  renderDiffHtml,
  REPORT_STYLES,
  type Sides,
} from '../../../reports/index.ts';
import { withCommands } from '../commands.ts';
import { resultOfExample, type Group, type ReasonCount } from '../tally.ts';
import { LIVE_SCRIPT } from './script.ts';

const LIVE_STYLES = `
.totals a { padding: .45rem .8rem; color: var(--muted); text-decoration: none; }
.totals a[href]:hover { background: var(--inset); }
.top { display: flex; gap: 1rem; align-items: baseline; justify-content: space-between; }
.top .badge::before { content: '● '; }
#troubles { margin: .8rem 0 0; padding: .45rem .8rem; border-left: 3px solid var(--skipped); list-style: none; }
#troubles:empty, section:has(> .list:empty) { display: none; }
.filters { margin: 1.25rem 0 0; }
.list .count { flex: 0 0 3.6rem; color: var(--tone); font-weight: 600; font-variant-numeric: tabular-nums; text-align: right; }
.list .shape { flex: 1 1 0; overflow: hidden; text-overflow: ellipsis; }
.list summary .badge, .list summary .place { flex: none; }
.list summary .place { min-width: 5.2rem; text-align: right; }
.example > .note { margin: 0; padding: 0 .75rem .4rem; }
.example > .link { margin: 0 .75rem .9rem; }
.list .text { flex: 1 1 0; white-space: normal; overflow-wrap: anywhere; }
#wrong { color: var(--known); font-weight: 600; }
footer.note { margin-top: 2rem; }
@media (max-width: 44rem) {
  .list .shape, .list .text { flex-basis: 100%; order: 1; white-space: normal; overflow-wrap: anywhere; }
  .list .count { flex: none; }
}
`;

const TOTALS = VERDICTS.map((verdict) => {
  const section = verdict !== 'match' && (OUTCOMES[verdict] === 'skipped' ? 'reasons' : verdict);
  return markup`<a class="card ${verdict} none" data-verdict="${verdict}"${section && markup` href="#${section}"`}><b>0</b> ${verdict}</a>`;
});

const PAGE = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>esql-parity</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page.css">
</head>
<body>
<header>
<div class="top"><p id="subject">esql-parity</p><span class="badge skipped" id="connection" role="status">connecting</span></div>
<h1></h1>
<p id="wrong"></p>
<p id="activity"></p>
<p id="coverage"></p>
<div class="totals">${TOTALS}</div>
<ul class="card" id="troubles"></ul>
</header>
<main>
<noscript><p>This page needs JavaScript. <a href="summary">The summary</a> does not.</p></noscript>
<div class="filters" role="search" hidden><input id="search" type="search" aria-label="Filter" placeholder="Filter by query, error, reason, id or label"></div>
<p class="note" id="hint"></p>
<section id="mismatch"><h2>Mismatches <span class="legend">by the shape of the query</span></h2><div class="list card"></div></section>
<section id="known"><h2>Wrong answers <span class="legend">from known bugs of Elasticsearch</span></h2><div class="list card"></div></section>
<section id="reasons"><h2>Not judged <span class="legend">and why</span></h2><div class="list card"></div></section>
</main>
<footer class="note"><a href="report.html">report</a> · <a href="summary">summary</a> · <a href="coverage">coverage</a> · <a href="metrics">metrics</a> · <a href="health">health</a></footer>
<script src="page.js"></script>
</body>
</html>
`;

export const PAGE_FILES: ReadonlyMap<string, { readonly type: string; readonly body: string }> = new Map([
  ['/', { type: 'text/html; charset=utf-8', body: PAGE.text }],
  ['/page.css', { type: 'text/css; charset=utf-8', body: PAGE_STYLES + REPORT_STYLES + LIVE_STYLES }],
  ['/page.js', { type: 'text/javascript; charset=utf-8', body: LIVE_SCRIPT }],
]);

/** The latest example of a row of the page. */
export function diffHtml(row: Group | ReasonCount, sides: Sides, journal: string | undefined): string {
  const [result] = row.line === '' ? [] : resultOfExample({ line: row.line, labels: [] });
  if (!result) return markup`<p class="note">The journal has kept no example.</p>`.text;
  const since = 'firstSeen' in row && row.firstSeen !== row.lastSeen && `. First seen ${row.firstSeen}`;
  const diff = new Markup(renderDiffHtml(withCommands(result, sides, journal), sides));
  return markup`<p class="note">Example <code>${row.id}</code> of ${row.lastSeen}${since}</p>${diff}`.text;
}
