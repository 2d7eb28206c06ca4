export { describeSpecs, type SpecOptions } from './describe-specs.ts';
