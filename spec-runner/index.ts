export { nameOfQuery, obstacleToAsking, type BareQuery, type QueryFormat } from './bare-queries.ts';
export { formatSpecTest, type TestToWrite } from './csv-spec/write-test.ts';
export { call, callIfFound } from './data/call.ts';
export {
  documentOf,
  indexing,
  inlineDataset,
  type Data,
  type Dataset,
  type Document,
  type EnrichPolicy,
  type IndexDefinition,
} from './data/dataset.ts';
export { loadIndex } from './data/load-index.ts';
export { loadPolicy } from './data/load-policy.ts';
export { loadData } from './data/loader.ts';
export { changeFields, fieldsOf } from './data/mappings.ts';
export { dataNeeded } from './data/needs.ts';
export { createPlainIndex } from './data/plain-index.ts';
export { readData } from './data/read-data.ts';
export { writeDatasets } from './data/write-datasets.ts';
export { askQuery, type Printout } from './query/ask.ts';
export { paramsOf } from './query/params.ts';
export { runPrompt } from './query/prompt.ts';
export { queryText } from './query/query-text.ts';
export { Capabilities, FULL_DISTRIBUTION } from './requirements.ts';
export { diffSuite, runSuite, type RunOptions } from './run-suite.ts';
export { ownSuite, querySuite, readQueries, readSuite, type SuiteFile, type SuiteOptions } from './suite.ts';
export { timeBoth } from './timing.ts';
export { dataOfSuite, writeBulkFiles } from './write-suite-data.ts';
