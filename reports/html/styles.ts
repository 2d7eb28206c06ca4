const BASE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --inset: #f3f5f8; --line: #dadfe6; --text: #1b2029; --muted: #596373;
  --accent: #0b5fcc; --match: #17794a; --mismatch: #c22533; --known: #7445c4; --skipped: #8a5d00;
  --neutral: #b6bec9; --mark: #ffdfe1;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1217; --card: #171b22; --inset: #1e242d; --line: #303845; --text: #e3e7ee; --muted: #9ba6b6;
    --accent: #78b3ff; --match: #4cc38a; --mismatch: #ff8089; --known: #b99cf5; --skipped: #e0b252;
    --neutral: #566070; --mark: #522129;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 76rem; margin: 0 auto; padding: 1.75rem 1.25rem 4rem; background: var(--page); color: var(--text);
  font: 15px/1.45 system-ui, -apple-system, 'Segoe UI', sans-serif; }
h1 { margin: .15rem 0; font-size: 1.75rem; letter-spacing: -.01em; }
h2 { margin: 1.75rem 0 .6rem; font-size: 1.05rem; }
a { color: var(--accent); }
code, pre { font: 13px/1.5 var(--mono); }
button, input, select { font: inherit; color: inherit; }
button { cursor: pointer; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.note { margin: .3rem 0 0; color: var(--muted); font-size: .85rem; }
.card { background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
.match, .fixed { --tone: var(--match); }
.mismatch, .new-failure, .changed-failure { --tone: var(--mismatch); }
.known { --tone: var(--known); }
.neutral { --tone: var(--muted); }
.undetermined, .unsupported, .skipped, .newly-skipped { --tone: var(--skipped); }
.badge { padding: 0 .5rem; border: 1px solid; border-radius: 1rem; color: var(--tone); font-size: .78rem; font-weight: 600;
  text-align: center; white-space: nowrap; }
`;

const DIFF = `
.diff { display: grid; gap: .7rem; grid-template-columns: minmax(0, 1fr); }
.diff pre, .diff .reason, .diff li { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
.diff pre { padding: .55rem .75rem; border-radius: 6px; background: var(--inset); }
.copyable { display: flex; align-items: start; border-radius: 6px; background: var(--inset); }
.copyable pre { flex: 1; min-width: 0; max-height: 22rem; overflow-y: auto; }
.copyable button, .link { margin: .4rem; padding: .1rem .5rem; border: 1px solid var(--line); border-radius: 5px;
  background: var(--card); color: var(--muted); font-size: .8rem; }
.diff .link { justify-self: start; margin: 0; }
.diff .bug { padding-left: .6rem; border-left: 3px solid var(--known); }
.diff .command { color: var(--muted); }
.diff .command::before { content: '$ '; }
.diff .failure b { color: var(--mismatch); }
.diff ul { margin: 0; padding: 0; list-style: none; font: 13px/1.6 var(--mono); }
.diff .kind { color: var(--mismatch); font-weight: 700; }
.diff .warnings { margin-top: .4rem; color: var(--muted); font-size: 12px; }
.diff .warnings li::before { content: 'warning: '; color: var(--skipped); }
.diff .sides { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); }
.diff section { min-width: 0; }
.diff h4 { margin: 0 0 .3rem; font-size: .85rem; overflow-wrap: anywhere; }
.diff .scroll { overflow-x: auto; border: 1px solid var(--line); border-radius: 6px; }
.diff table { width: 100%; border-collapse: collapse; font: 13px/1.5 var(--mono); }
.diff th, .diff td { padding: .15rem .6rem; border: 0; text-align: left; white-space: pre; }
.diff thead { background: var(--inset); }
.diff tbody tr { border-top: 1px solid var(--line); }
.diff tr > :first-child { width: 1%; color: var(--muted); font-weight: 400; text-align: right; }
.diff .type, .diff .null { color: var(--muted); font-weight: 400; }
.diff td.long { min-width: 11rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.diff mark { background: var(--mark); color: var(--text); font-weight: 700; text-decoration: underline var(--mismatch);
  text-underline-offset: 3px; }
.diff td:has(mark), .diff th:has(mark), .diff tbody tr:has(th mark) { background: var(--mark); }
`;

/** Colours for light and dark, the type, `.card`, `.badge` with a verdict's class, and all that a diff needs. */
export const PAGE_STYLES = BASE + DIFF;

export const REPORT_STYLES = `
header p { margin: 0; color: var(--muted); overflow-wrap: anywhere; }
h1 { color: var(--tone); }
header .answer { margin: .1rem 0 .3rem; color: var(--text); font-size: 1.1rem; font-weight: 600; }
p.remark { margin: .6rem 0 0; padding-left: .6rem; border-left: 3px solid var(--neutral); color: var(--text); overflow-wrap: anywhere; }
#results { outline: 0; }
.direction h2 { margin: 1.25rem 0 .4rem; color: var(--tone); }
.causes { overflow: hidden; border-left: 3px solid var(--tone); }
.cause + .cause, .rest, .rest > .cause { border-top: 1px solid var(--line); }
.cause > summary, .rest > summary { display: flex; gap: .7rem; align-items: baseline; padding: .35rem .75rem; cursor: pointer; }
.cause > summary::before, .rest > summary::before { content: '▸'; color: var(--muted); }
.cause[open] > summary::before, .rest[open] > summary::before { content: '▾'; }
.cause > summary:hover { background: var(--inset); }
.rest > summary { color: var(--muted); font-size: .85rem; }
.cause .extent { flex: none; min-width: 6.5rem; font-weight: 600; font-variant-numeric: tabular-nums; }
.cause .title { flex: 1 1 12rem; overflow-wrap: anywhere; }
.cause > .body { padding: 0 .75rem .75rem; }
.cause .list { margin-top: .6rem; }
section > p { margin: 0 0 .5rem; }
.card.scroll { max-height: 22rem; overflow: auto; }
.facts { width: 100%; border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
.facts th, .facts td { padding: .25rem .75rem; text-align: left; vertical-align: baseline; white-space: nowrap; }
.facts th { background: var(--inset); }
.facts tr + tr { border-top: 1px solid var(--line); }
.facts tr > :last-child { width: 100%; min-width: 14rem; white-space: normal; overflow-wrap: anywhere; }
.facts b { color: var(--mismatch); }
.totals { display: grid; gap: .6rem; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); margin-top: 1rem; }
.totals button { padding: .45rem .8rem; color: var(--muted); text-align: left; }
.totals b { display: block; color: var(--tone); font-size: 1.35rem; font-variant-numeric: tabular-nums; }
.totals .none b { color: var(--muted); font-weight: 400; }
.totals button:hover, .rate:hover, .list summary:hover { background: var(--inset); }
.charts { display: grid; gap: .6rem; grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr)); align-items: start; }
.chart { padding: .6rem .5rem; }
.chart h3 { margin: 0 .4rem .3rem; font-size: .85rem; }
.chart summary { padding: .2rem .4rem; color: var(--muted); font-size: .85rem; cursor: pointer; }
.rate { display: grid; grid-template-columns: 8.5rem 1fr 2.2rem 2.4rem; gap: .45rem; align-items: center; width: 100%;
  padding: .1rem .4rem; border: 0; border-radius: 4px; background: none; font: 12px/1.6 var(--mono); text-align: right; }
.rate > :first-child { overflow: hidden; text-align: left; text-overflow: ellipsis; white-space: nowrap; }
.rate > :last-child { color: var(--muted); }
.bar { display: flex; gap: 1px; height: .55rem; overflow: hidden; border-radius: 2px; }
.bar i { min-width: 3px; }
.legend { margin-left: .75rem; color: var(--muted); font-size: .8rem; font-weight: 400; }
.legend i { display: inline-block; width: .6rem; height: .6rem; margin: 0 .3rem 0 .6rem; border-radius: 2px; }
i.is-passed { background: var(--match); } i.is-failed { background: var(--mismatch); } i.is-skipped { background: var(--neutral); }
.filters { display: flex; flex-wrap: wrap; gap: .5rem; margin-bottom: .6rem; }
.filters input { flex: 1 1 19rem; }
.filters select { width: 9.2rem; font-size: .85rem; text-overflow: ellipsis; }
.filters > *, .more { max-width: 100%; padding: .35rem .6rem; border: 1px solid var(--line); border-radius: 6px; background: var(--card); }
.more { margin-top: .6rem; }
.list { overflow: hidden; }
.list:empty { display: none; }
.list details + details { border-top: 1px solid var(--line); }
.list summary { display: flex; gap: .7rem; align-items: baseline; padding: .4rem .75rem; cursor: pointer; white-space: nowrap; }
.list summary::before { content: '▸'; color: var(--muted); }
.list [open] > summary::before { content: '▾'; }
.list .badge { flex: 0 0 7.6rem; }
.list .name, .list .gist, .list .place { overflow: hidden; text-overflow: ellipsis; }
.list .name { font-weight: 600; }
.list .gist { flex: 1 1 0; color: var(--muted); font-size: .85rem; }
.list .place { color: var(--muted); font: 12px var(--mono); }
.list .diff { padding: .2rem .75rem .9rem; }
@media (max-width: 44rem) {
  .list summary, .cause > summary { flex-wrap: wrap; gap: .1rem .6rem; }
  .list .gist { display: none; }
  .totals { grid-template-columns: repeat(3, minmax(0, 1fr)); font-size: .8rem; }
  .totals > .card { padding: .3rem .45rem; }
  h1 { font-size: 1.4rem; }
  header .answer { font-size: 1rem; }
  .cause .title { flex-basis: 100%; order: 1; }
  .direction .legend { display: block; margin: 0; }
}
`;
