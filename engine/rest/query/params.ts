import { isJsonArray, isJsonObject, type Json } from '../../common/index.ts';
import { dialectHas, type Dialect } from '../../dialect/index.ts';
import { entriesOf, javaText } from '../../store/index.ts';

const ROLES = 'VALUE, IDENTIFIER, PATTERN';

/** What is wrong with the `params` of a request, if anything. `placeOf` gives the `line:column` of one of them. */
export function paramsProblem(
  given: readonly Json[],
  dialect: Dialect,
  placeOf: (position: number) => string,
): string | undefined {
  const params = dialectHas(dialect, 'list_params') ? given.map(withoutLists) : given;
  const problems = params.flatMap((param, i) =>
    problemsOf(param, dialect).map((problem) => `[${placeOf(i)}] ${problem}`),
  );
  const named = params
    .flatMap(entriesOf)
    .map(([name, value]) => `{${name}:${javaText(entriesOf(value)[0]?.[1] ?? value)}}`);
  const unnamed = params.filter((param) => !isJsonObject(param)).map((value) => `{${javaText(value)}}`);
  if (named.length > 0 && unnamed.length > 0) {
    problems.push(
      `Params cannot contain both named and unnamed parameters; got [${named.join(', ')}] and [${unnamed.join(', ')}]`,
    );
  }
  return problems.length > 0 ? `Failed to parse params: ${problems.join('; ')}` : undefined;
}

/** Where lists are allowed, one of plain values is as good as any of them. */
function withoutLists(json: Json): Json {
  if (isJsonObject(json)) return Object.fromEntries(entriesOf(json).map(([key, value]) => [key, withoutLists(value)]));
  return isJsonArray(json) && !json.some((item) => isJsonArray(item) || isJsonObject(item)) ? 0 : json;
}

function problemsOf(param: Json, dialect: Dialect): string[] {
  if (isJsonArray(param)) return ['START_ARRAY is not supported as a parameter'];
  const entries = entriesOf(param);
  if (!dialectHas(dialect, 'params_with_roles') && entries.some(([, value]) => isJsonObject(value)))
    return ['START_OBJECT is not supported as a parameter'];
  const problems = entries.flatMap(([name, value]) => namedProblems(name, value));
  if (entries.length <= 1) return problems;
  const pairs = entries.map(([name, value]) => `{${name}:${javaText(value)}}`).join(', ');
  return [`Cannot parse more than one key:value pair as parameter, found [${pairs}]`, ...problems];
}

function namedProblems(name: string, given: Json): string[] {
  const attributes: [string, Json][] = isJsonObject(given) ? entriesOf(given) : [['value', given]];
  const onlyOne = `only one of ${ROLES} can be defined in a param`;
  return [
    !/^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name) &&
      `[${name}] is not a valid parameter name, a valid parameter name starts with a letter or underscore, and contains letters, digits and underscores only`,
    attributes.length === 0 && `[${name}] has no valid param attribute, ${onlyOne}`,
    attributes.length > 1 &&
      `[${name}] has multiple param attributes [${attributes.map(([role]) => role).join(', ')}], ${onlyOne}`,
    ...attributes.map(([role, value]) => attributeProblem(role, value, `${name}=${javaText(given)}`)),
  ].filter((problem) => problem !== false);
}

function attributeProblem(written: string, value: Json, entry: string): string | false {
  const role = written.toUpperCase();
  const invalid = `[${javaText(value)}] is not a valid value for ${role} parameter, a valid value for ${role} parameter is a string`;
  if (role === 'VALUE')
    return (isJsonArray(value) || isJsonObject(value)) && `${entry} is not supported as a parameter`;
  if (role === 'IDENTIFIER') return typeof value !== 'string' && invalid;
  if (role === 'PATTERN') return !(typeof value === 'string' && value.includes('*')) && `${invalid} and contains *`;
  return `[${written}] is not a valid param attribute, a valid attribute is any of ${ROLES}`;
}
