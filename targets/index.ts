export { answerOf, failureOf, jsonBodyOf } from './answer-of.ts';
export { engineTarget } from './engine-target.ts';
export { openTarget } from './open-target.ts';
export type * from './target.ts';
export { readTextFile } from './text-file.ts';
export { urlTarget } from './url-target.ts';
export { warningsOf } from './warning-header.ts';
