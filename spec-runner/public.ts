export { openTarget, type Target, type TargetOptions } from '../targets/index.ts';
export { summarize, type Result, type Run } from '../reports/index.ts';
export {
  diffSuite,
  formatSpecTest,
  inlineDataset,
  loadData,
  readData,
  readSuite,
  runSuite,
  writeDatasets,
  type Data,
  type Dataset,
  type RunOptions,
  type SuiteFile,
  type SuiteOptions,
  type TestToWrite,
} from './index.ts';
