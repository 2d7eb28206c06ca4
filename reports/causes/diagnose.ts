import { opinionIn, suspectsOf, type Answer, type Failure, type Success } from '../../compare/index.ts';
import { sentenceOfBug, wrongSidesOf } from '../known.ts';
import type { Result, Sides } from '../result.ts';
import { FAILS, MENDED, SILENT, WARNS, WORDING, type Direction } from './direction.ts';
import { patternOf } from './pattern.ts';

/** Results of one direction and one title have one cause. */
export interface Diagnosis {
  readonly direction: Direction;
  readonly title: string;
  /** The functions that may be to blame, the likeliest first. The title is then that for none of them. */
  readonly suspects?: readonly string[];
}

/** For a result with differences. One that has several causes goes by its gravest difference. */
export function diagnose(result: Result, sides: Sides): Diagnosis {
  const { primary, shadow, divergence } = result;
  const diagnosis = primary && shadow ? fromAnswers(result, primary, shadow) : fromDifferences(result);
  if (divergence === undefined) return diagnosis;
  const title = sentenceOfBug(divergence);
  if (!wrongSidesOf(result, sides).includes('shadow')) return { direction: MENDED, title };
  return { direction: diagnosis.direction === MENDED ? SILENT : diagnosis.direction, title };
}

function errorOf({ status, type, reason }: Failure): string {
  return status >= 500 ? `${status} ${type}: ${patternOf(reason)}`.replace(/: $/, '') : patternOf(reason);
}

function fromAnswers(result: Result, primary: Answer, shadow: Answer): Diagnosis {
  if (!shadow.ok)
    return primary.ok ? { direction: FAILS, title: `Fails with: ${errorOf(shadow)}` } : betweenErrors(primary, shadow);
  if (shadow.partial) {
    const cause = shadow.shardFailure ? `: ${patternOf(shadow.shardFailure.reason)}` : '';
    return {
      direction: SILENT,
      title: `A shard fails${primary.ok && primary.partial ? ' on both sides' : ''}, and the answer is partial${cause}`,
    };
  }
  if (!primary.ok) return { direction: MENDED, title: `Only the primary fails with: ${errorOf(primary)}` };
  return primary.partial
    ? { direction: MENDED, title: 'A shard fails on the primary only' }
    : betweenTables(result, primary, shadow);
}

function betweenErrors(primary: Failure, shadow: Failure): Diagnosis {
  const withoutPlaces = ({ status, type, reason }: Failure): string =>
    `${status} ${type} ${reason.replace(/line -?\d+:-?\d+/gi, '')}`;
  const titles: [holds: boolean, title: string][] = [
    [withoutPlaces(primary) === withoutPlaces(shadow), 'The same error, at another place'],
    [shadow.status >= 500 && primary.status < 500, `An error becomes a server error: ${errorOf(shadow)}`],
    [errorOf(primary) === errorOf(shadow), `The same error, with other details: ${errorOf(primary)}`],
  ];
  return {
    direction: WORDING,
    title: titles.find(([holds]) => holds)?.[1] ?? `Another error in place of: ${errorOf(primary)}`,
  };
}

function betweenTables(result: Result, primary: Success, shadow: Success): Diagnosis {
  const { differences, request, reason } = result;
  const first = differences.find(({ kind }) => kind !== 'warnings');
  if (!first) return fromDifferences(result);
  if (first.kind === 'columns') return { direction: SILENT, title: changeOfColumns(primary, shadow) };
  if (first.kind === 'types') {
    const [from, to] = [primary, shadow].map(({ columns }) => columns[first.column ?? 0].type);
    if (from === to) return { direction: WORDING, title: 'A column that cannot be read names other types' };
    return { direction: from === 'unsupported' ? MENDED : SILENT, title: `A column of type ${from} becomes ${to}` };
  }

  const direction = opinionIn(reason) === 'shadow' ? MENDED : SILENT;
  const all = request && suspectsOf(request);
  const columns = differences.flatMap(({ column }) => (column === undefined ? [] : primary.columns[column].name));
  const ofColumns = columns.flatMap((name) => all?.ofColumn(name) ?? []);
  if (ofColumns.length > 0 && first.kind !== 'rows')
    return { direction, title: 'Other values', suspects: [...new Set([...ofColumns, ...(all?.ofRows ?? [])])] };
  if (first.kind === 'order') return { direction, title: 'Another order', suspects: all?.ofRows };
  if (first.kind === 'rows') return { direction, title: 'Other rows', suspects: all?.ofRows };
  return { direction, title: `Other values of a ${primary.columns[first.column ?? 0].type} field` };
}

function changeOfColumns(primary: Success, shadow: Success): string {
  const [before, after] = [primary, shadow].map(({ columns }) => columns.map(({ name }) => name));
  const [lost, gained] = [before.some((name) => !after.includes(name)), after.some((name) => !before.includes(name))];
  if (lost) return gained ? 'Columns have other names' : 'Columns are missing';
  return gained ? 'There are more columns' : 'Columns come in another order';
}

/** All there is of a warning, of a step of a YAML test, and of a record that was too long to keep its answers. */
function fromDifferences({ differences, reason }: Result): Diagnosis {
  const other = differences.find(({ kind }) => kind !== 'warnings');
  if (other?.kind === 'error') {
    const isMended = / against success$/.test(other.message);
    return {
      direction: isMended ? MENDED : FAILS,
      title: patternOf(reason ? `${reason}: ${other.message}` : other.message),
    };
  }
  if (other)
    return {
      direction: SILENT,
      title:
        other.kind === 'partial'
          ? 'A shard fails, and the answer is partial'
          : `A difference of the kind "${other.kind}"`,
    };

  const [extra, missing] = ['extra', 'missing'].map((change) =>
    differences.flatMap(({ message }) => (message.startsWith(change) ? message.replace(/^\w+ warning: /, '') : [])),
  );
  // A warning that has moved, or that gives another exception for the same failure, is no new one.
  const isDetail = (text: string): boolean => /^Line \S+ (?:\w+\.)+\w+(?:Exception|Error)\b/.test(text);
  const gone = new Set(missing.map(patternOf));
  const added = extra.find((text) => !gone.has(patternOf(text)) && !(isDetail(text) && missing.some(isDetail)));
  if (added !== undefined) return { direction: WARNS, title: `Warns: ${patternOf(added)}` };
  return {
    direction: WORDING,
    title: `${extra.length > 0 ? 'Another warning in place of' : 'Only the primary warns'}: ${patternOf(missing[0] ?? '')}`,
  };
}
