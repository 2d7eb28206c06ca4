import { capabilitiesOf, dialectHas, isSince, type Dialect } from '../dialect/index.ts';
import { FUNCTIONS } from '../functions/index.ts';

/** The names that `GET /_capabilities` confirms for `/_query`, and that `required_capability` uses. */
export function queryCapabilities(dialect: Dialect): ReadonlySet<string> {
  const functions = dialectHas(dialect, 'function_capabilities')
    ? FUNCTIONS.filter(({ since }) => isSince(dialect, since))
    : [];
  return new Set([...capabilitiesOf(dialect), ...functions.map(({ name }) => `fn_${name}`)]);
}
