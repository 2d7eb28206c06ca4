// Why an event is in no alert: the rule is run again in parts, on that event alone.
import {
  parseEql,
  parseQuery,
  stringifyJson,
  type ast,
  type eql,
  type JsonObject,
  type Source,
} from '../../engine/index.ts';
import { truncate } from '../../reports/index.ts';
import { SUB_FIELD, type SampleEvent } from './events.ts';
import type { Trial } from './trial.ts';

type Condition = eql.Expression | ast.Expression;

const QUOTED_LENGTH = 160;

const only = ({ name }: SampleEvent): JsonObject => ({ ids: { values: [name] } });

function quoted({ text, line }: Source): string {
  return `\`${truncate(text.replace(/\s+/g, ' '), QUOTED_LENGTH)}\` (line ${line} of the query)`;
}

const partsOf = (node: Condition): readonly Condition[] => ('args' in node ? node.args : []);

function fieldsIn(node: Condition): string[] {
  return node.kind === 'field' || node.kind === 'name' ? [node.name] : partsOf(node).flatMap(fieldsIn);
}

function valuesIn({ values }: SampleEvent, names: readonly string[]): string {
  const shown = [...new Set(names)].flatMap((name) => {
    const found = values.get(name) ?? values.get(name.replace(SUB_FIELD, '$1'));
    return found
      ? `${name} = ${truncate(stringifyJson(found.length > 1 ? found : found[0]), QUOTED_LENGTH)}`
      : `no ${name}`;
  });
  return shown.length > 0 ? `; the event has ${shown.join(', ')}` : '';
}

/** The smallest part that keeps a condition from coming out as `wanted`, if it does not. */
async function culprit(
  node: Condition,
  event: SampleEvent,
  holds: (condition: string) => Promise<boolean>,
  wanted = true,
): Promise<string | undefined> {
  if (await holds(wanted ? node.source.text : `not (${node.source.text})`)) return undefined;
  const operator = node.kind === 'operation' && ('operator' in node ? node.operator : node.name);
  // `a not in (…)` is one piece of text.
  const isNegation = operator === 'not' && partsOf(node)[0].source.offset > node.source.offset;
  if (isNegation || operator === (wanted ? 'and' : 'or')) {
    for (const part of partsOf(node)) {
      const found = await culprit(part, event, holds, wanted !== isNegation);
      if (found) return found;
    }
  }
  const outcome = wanted
    ? 'does not hold'
    : (await holds(node.source.text))
      ? 'excludes it'
      : 'is null, and so is its negation';
  return `${quoted(node.source)} ${outcome}${valuesIn(event, fieldsIn(node))}`;
}

const categoryOf = ({ category }: eql.Events): string => category?.source.text ?? 'any';

async function whyNoMatch(events: eql.Events, event: SampleEvent, trial: Trial): Promise<string | undefined> {
  const holds = async (condition: string): Promise<boolean> =>
    (await trial.eql(`${categoryOf(events)} where ${condition}`, only(event))).length > 0;
  if (await holds('true')) return culprit(events.condition, event, holds);
  const field = trial.rule.event_category_override ?? 'event.category';
  return `its category is not ${categoryOf(events)}${valuesIn(event, [field])}`;
}

const LIMITS = {
  missing: 'an event occurs that must be missing',
  until: 'an event of `until` ends the sequence',
  maxspan: 'the events are further apart than `maxspan`',
  keys: 'the events differ in their join keys, or lack one',
};

/** The series without the limits that are named. */
function loosened(series: eql.Series, dropped: readonly string[]): string {
  const by = (keys: readonly eql.Expression[]): string =>
    keys.length === 0 || dropped.includes('keys') ? '' : `by ${keys.map(({ source }) => source.text).join(', ')}`;
  const written = (step: eql.Step): string =>
    `[${categoryOf(step)} where ${step.condition.source.text}] ${by(step.keys)} ${step.runs ? `with runs=${step.runs.amount}` : ''}`;
  const { maxspan, until } = series;
  const steps = series.steps.filter(({ isMissing }) => !isMissing).map(written);
  return [
    `sequence ${by(series.keys)}`,
    maxspan && !dropped.includes('maxspan') ? `with maxspan=${maxspan.source.text}` : '',
    ...steps,
    until && !dropped.includes('until') ? `until ${written(until)}` : '',
  ].join(' ');
}

async function whyNoSeries(series: eql.Series, event: SampleEvent, trial: Trial): Promise<string> {
  const present = series.steps.filter(({ isMissing }) => !isMissing);
  const numberOf = (step: eql.Step): string => `step ${series.steps.indexOf(step) + 1}`;
  const reasons = await Promise.all(present.map((step) => whyNoMatch(step, event, trial)));
  const matched = present.find((_, at) => reasons[at] === undefined);
  if (!matched) return present.map((step, at) => `in ${numberOf(step)}, ${reasons[at]}`).join('\n');
  const but = `it matches ${numberOf(matched)}, but`;
  for (const step of present) {
    const found = await trial.eql(`${categoryOf(step)} where ${step.condition.source.text}`, trial.filter);
    if (found.length === 0) return `${but} no event matches ${numberOf(step)}`;
  }
  const keys = valuesIn(event, [...series.keys, ...matched.keys].flatMap(fieldsIn));
  if (series.kind === 'sample') return `${but} no sample of its join keys takes it${keys}`;
  if (present.length === 1 && Number(matched.runs?.amount ?? 1) === 1) {
    const lacksKey = [...series.keys, ...matched.keys].some(
      (key) => key.kind === 'field' && !key.isOptional && !event.values.has(key.name),
    );
    return `${but} ${lacksKey ? `it lacks a join key${keys}` : LIMITS.missing}`;
  }
  const dropped: string[] = [];
  for (const [limit, cause] of Object.entries(LIMITS)) {
    dropped.push(limit);
    const sequences = await trial.eql(loosened(series, dropped), trial.filter);
    if (sequences.flat().includes(event.name)) return `${but} ${cause}${limit === 'keys' ? keys : ''}`;
  }
  return `${but} the steps do not occur in their order and number, or a later event takes its place`;
}

/** From the first command that groups, one event tells nothing, and all of them are followed. */
async function whyNoRow(event: SampleEvent, trial: Trial): Promise<string | undefined> {
  const { query } = trial.rule;
  const { commands } = parseQuery(query, { dialect: trial.settings.dialect });
  const upTo = ({ source }: ast.Command): string => query.slice(0, source.offset + source.text.length);
  let isGrouped = false;
  for (const [at, command] of commands.entries()) {
    isGrouped ||= /stats/.test(command.kind);
    const filter = isGrouped ? trial.filter : only(event);
    if (trial.esql(upTo(command), filter).rows.length > 0) continue;
    if (isGrouped) return `${quoted(command.source)} leaves no row`;
    const holds = async (condition: string): Promise<boolean> =>
      trial.esql(`${upTo(commands[at - 1])} | WHERE ${condition}`, filter).rows.length > 0;
    return command.kind === 'where' ? culprit(command.condition, event, holds) : `${quoted(command.source)} drops it`;
  }
  return undefined;
}

/** To be asked after `trial.alerts()`. */
export async function whyQuiet(event: SampleEvent, trial: Trial): Promise<string> {
  const { rule } = trial;
  const passes = async (filter: JsonObject): Promise<boolean> =>
    (await trial.eql('any where true', { bool: { filter: [only(event), filter] } })).length > 0;
  if (!trial.isSearched(event)) return `its index [${event.index}] is not among [${trial.patterns.join(', ')}]`;
  if (!(await passes(trial.lookBack))) {
    const clocks = valuesIn(event, [rule.timestamp_override ?? rule.timestamp_field, rule.timestamp_field]);
    return `it is outside the look-back, ${rule.from} to ${rule.to} at ${new Date(trial.now).toISOString()}${clocks}`;
  }
  if (!(await passes(trial.ownFilter))) return "the rule's filters drop it";
  if (rule.type === 'query') return 'the query does not match it';
  if (rule.type === 'esql')
    return (await whyNoRow(event, trial)) ?? 'it passes each filter, and is in no row of the answer';
  const query = parseEql(rule.query);
  if (query.kind !== 'events') return whyNoSeries(query, event, trial);
  return (await whyNoMatch(query, event, trial)) ?? 'a pipe drops it';
}
