import type { FunctionDefinition } from '../definition.ts';
import { constants } from './constants.ts';
import { decay } from './decay.ts';
import { powers } from './powers.ts';
import { roundTo } from './round-to.ts';
import { rounding } from './rounding.ts';
import { signFunctions } from './sign.ts';
import { trigonometry } from './trigonometry.ts';

export const mathFamily: readonly FunctionDefinition[] = [
  ...constants,
  ...signFunctions,
  ...rounding,
  roundTo,
  ...powers,
  ...trigonometry,
  decay,
];
