import type { ElasticsearchError } from '../../common/index.ts';
import { dateMathError, failingRequest, parseDateMath } from './date-math.ts';
import { dateFormat } from './format/date-format.ts';

const DEFAULT_PATTERN = 'uuuu.MM.dd';

type Invalid = (cause: string) => ElasticsearchError;

/** `now/d`, `now/d{yyyy.MM}` or `now/d{yyyy.MM|+01:00}`. */
function resolvePlaceholder(placeholder: string, now: bigint): string {
  const invalid: Invalid = (cause) => dateMathError(`invalid dynamic name expression [${placeholder}]. ${cause}`);
  const open = placeholder.indexOf('{');
  if (open >= 0 && !placeholder.endsWith('}')) throw invalid('missing closing `}` for date math format');
  if (open >= 0 && open === placeholder.length - 2) throw invalid('missing date format');
  const layout = open < 0 ? DEFAULT_PATTERN : placeholder.slice(open + 1, -1);
  const bar = layout.indexOf('|');
  const zone = bar < 0 ? undefined : layout.slice(bar + 1);
  return failingRequest(() => {
    const format = dateFormat(bar < 0 ? layout : layout.slice(0, bar), { zone });
    return format.print(parseDateMath(open < 0 ? placeholder : placeholder.slice(0, open), { now, format, zone }));
  });
}

/** The name that `<logs-{now/d}>` stands for; any other name as it is. `now` is in milliseconds. */
export function resolveIndexDateMath(name: string, now: bigint): string {
  if (!name.startsWith('<') || !name.endsWith('>')) return name;
  const body = name.slice(1, -1);
  const invalid: Invalid = (cause) => dateMathError(`invalid dynamic name expression [${body}>]. ${cause}`);
  let resolved = '';
  let placeholder = '';
  let depth = 0;
  for (let at = 0; at < body.length; at++) {
    const escaped = body[at] === '\\';
    const character = escaped ? (body[++at] ?? '') : body[at];
    const step = escaped ? 0 : character === '{' ? 1 : character === '}' ? -1 : 0;
    depth += step;
    if (depth > 2) throw invalid(`invalid character in placeholder at position [${at + 1}]`);
    if (depth < 0) {
      throw invalid(
        `invalid character at position [${at + 1}]. \`{\` and \`}\` are reserved characters and should be escaped ` +
          'when used as part of the index name using `\\` (e.g. `\\{text\\}`)',
      );
    }
    if (depth === 0) resolved += step ? resolvePlaceholder(placeholder, now) : character;
    else placeholder = depth === 1 && step === 1 ? '' : placeholder + character;
  }
  if (depth > 0) throw invalid('date math placeholder is open ended');
  if (!resolved) throw dateMathError('nothing captured');
  return resolved;
}
