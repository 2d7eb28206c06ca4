import { parseJsonKeepingNumbers } from '../../common/index.ts';
import type { TypeModule } from '../type-module.ts';
import { keywordModule } from './keyword.ts';

/** A document's JSON. Its numbers stay as they were written. */
export const sourceModule: TypeModule<string> = { ...keywordModule, toCell: (text) => parseJsonKeepingNumbers(text) };
