/** Each folder, and the folders it may import. Tests may import any folder's index. */
const mayImport = {
  engine: [],
  targets: ['engine'],
  compare: ['engine'],
  reports: ['compare'],
  'spec-runner': ['engine', 'targets', 'compare', 'reports'],
  proxy: ['engine', 'targets', 'compare', 'reports', 'spec-runner'],
  rules: ['engine', 'compare', 'reports'],
  fuzzer: ['engine', 'targets', 'compare', 'reports', 'spec-runner'],
  cli: ['engine', 'targets', 'compare', 'reports', 'spec-runner', 'proxy', 'rules', 'fuzzer'],
};

/** The folders of `engine/`. Each may import only those before it. */
const layers = [
  // The foundations
  'dialect',
  'common',
  'types',
  'columns',
  'patterns',
  'store',
  'functions',
  'search',
  'enrich',
  'evaluation',
  // The way of a query
  'syntax',
  'plan',
  'analysis',
  'imitation',
  'determinacy',
  'execution',
  'eql',
  'rest',
].map((layer) => `engine/${layer}`);
const folders = Object.keys(mayImport);
const anyOf = (names) => `^(${names.join('|')})/`;
const tests = '\\.test\\.ts$|(^|/)test-support/';

export default {
  forbidden: [
    ...folders.map((folder) => ({
      name: `${folder}-imports`,
      severity: 'error',
      from: { path: anyOf([folder]), pathNot: tests },
      to: { path: anyOf(folders), pathNot: anyOf([folder, ...mayImport[folder]]) },
    })),
    {
      name: 'through-the-index',
      severity: 'error',
      from: { path: anyOf(folders) },
      to: { path: anyOf(folders), pathNot: ['^$1/', '^[^/]+/index\\.ts$'] },
    },
    ...layers.map((layer, at) => ({
      name: `${layer}-imports`,
      severity: 'error',
      from: { path: anyOf([layer]), pathNot: tests },
      to: { path: '^engine/', pathNot: [anyOf([layer]), ...layers.slice(0, at).map((it) => `^${it}/index\\.ts$`)] },
    })),
    {
      name: 'every-folder-is-a-layer',
      severity: 'error',
      from: { path: '^engine/[^/]+/', pathNot: [anyOf(layers), tests] },
      to: {},
    },
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-test-code-in-source', severity: 'error', from: { pathNot: tests }, to: { path: tests } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: '\\.generated\\.js$|node_modules',
    tsPreCompilationDeps: true,
  },
};
