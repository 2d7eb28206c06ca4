import type { Divergence } from '../divergence.ts';
import * as aggregates from './aggregates.ts';
import * as angles from './angles.ts';
import * as buckets from './buckets.ts';
import * as combinedConditions from './combined-conditions.ts';
import * as conditions from './conditions.ts';
import * as constantArguments from './constant-arguments.ts';
import * as counts from './counts.ts';
import * as crashes from './crashes.ts';
import * as fullText from './full-text.ts';
import * as geometries from './geometries.ts';
import * as joins from './joins.ts';
import * as mappingOptions from './mapping-options.ts';
import * as missingValues from './missing-values.ts';
import * as movedConstant from './moved-constant.ts';
import * as multivaluedLogic from './multivalued-logic.ts';
import * as narrowFloats from './narrow-floats.ts';
import * as nulls from './nulls.ts';
import * as numbers from './numbers.ts';
import * as oldJava from './old-java.ts';
import * as overflows from './overflows.ts';
import * as patterns from './patterns.ts';
import * as pushedFilters from './pushed-filters.ts';
import * as regroupedProducts from './regrouped-products.ts';
import * as requestFilters from './request-filters.ts';
import * as rowsWithoutColumns from './rows-without-columns.ts';
import * as shadowing from './shadowing.ts';
import * as skippedGroups from './skipped-groups.ts';
import * as unsignedLongs from './unsigned-longs.ts';
import * as warningPlaces from './warning-places.ts';

/** Each of these files exports divergences and nothing else. */
const FAMILIES: readonly Readonly<Record<string, Divergence>>[] = [
  rowsWithoutColumns,
  nulls,
  movedConstant,
  shadowing,
  numbers,
  overflows,
  unsignedLongs,
  narrowFloats,
  pushedFilters,
  mappingOptions,
  requestFilters,
  aggregates,
  regroupedProducts,
  counts,
  skippedGroups,
  angles,
  buckets,
  multivaluedLogic,
  conditions,
  combinedConditions,
  fullText,
  geometries,
  joins,
  missingValues,
  patterns,
  oldJava,
  warningPlaces,
  crashes,
  constantArguments,
];

export const DIVERGENCES: readonly Divergence[] = FAMILIES.flatMap((family) => Object.values(family));
