export { formatSpecTest, type TestToWrite } from './csv-spec/write-test.ts';
export type * from './data/dataset.ts';
export { loadIndex } from './data/load-index.ts';
export { readData } from './data/read-data.ts';
export { diffSuite, runSuite, type RunOptions } from './run-suite.ts';
export { ownSuite, readSuite, TEST_FORMATS, type SuiteOptions } from './suite.ts';
