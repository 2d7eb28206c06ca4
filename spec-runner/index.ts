export { formatSpecTest, type TestToWrite } from './csv-spec/write-test.ts';
export { inlineDataset, type Data, type Dataset, type Document, type IndexDefinition } from './data/dataset.ts';
export { loadIndex } from './data/load-index.ts';
export { loadData } from './data/loader.ts';
export { readData } from './data/read-data.ts';
export { writeDatasets } from './data/write-datasets.ts';
export { diffSuite, runSuite, type RunOptions } from './run-suite.ts';
export { ownSuite, querySuite, readQueries, readSuite, type SuiteFile, type SuiteOptions } from './suite.ts';
