export { openTarget, type Target } from '../targets/index.ts';
export * from './index.ts';
