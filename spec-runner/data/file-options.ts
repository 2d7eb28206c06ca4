import type { ReadOptions } from '../../targets/index.ts';
import type { BadLines } from './bad-lines.ts';
import type { Dataset } from './dataset.ts';

export const FORMATS = ['csv', 'typed-csv', 'json', 'lines'] as const;
export type Format = (typeof FORMATS)[number];

export interface DataOptions extends Pick<ReadOptions, 'encoding'> {
  /** Leaves out the lines that cannot be read or that the index refuses, and says how many they were. */
  readonly skipBadLines?: boolean;
  /** Of the files that no datasets.json lists. By default, what each one's name and content show. */
  readonly dataFormat?: Format;
  /** Takes lines of progress, and notes on how a file was understood. */
  readonly log?: (line: string) => void;
}

export interface FileOptions extends DataOptions {
  readonly badLines?: BadLines;
  /** By default, what the file's name and content show. */
  readonly format?: Format;
  /** Takes a header of bare names for that of a typed CSV, which may leave all types to its mapping. */
  readonly mayLackTypes?: boolean;
  /** In a typed CSV, leaves out the columns with a dot in their name. */
  readonly noSubfields?: boolean;
  /** In a bulk file, keeps the documents whose action names an index for which this holds. */
  readonly keepsIndex?: (index: string | undefined) => boolean;
}

/** A file that has been looked at. */
export interface Source extends Pick<Dataset, 'documents'> {
  /** The types of the fields that its mapping leaves open, and that a target would guess badly. */
  readonly types: ReadonlyMap<string, string>;
  /** Those of them that have no value, so that any type fits. */
  readonly blank?: ReadonlySet<string>;
}
