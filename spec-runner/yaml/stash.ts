import { isJsonArray, isJsonObject, type Json } from '../../engine/index.ts';
import { malformed } from './stop.ts';
import { textOf } from './values.ts';

/** The values that `set` has kept, and under `body` the last response. */
export class Stash {
  private readonly values = new Map<string, Json | undefined>();

  set(name: string, value: Json | undefined): void {
    this.values.set(name, value);
  }

  /** The value at a dotted path of the last response, or of a kept value if the path begins with `$`. */
  at(path: string): Json | undefined {
    if (!path.startsWith('$')) return this.follow(this.values.get('body'), stepsOf(path));
    const [first, ...rest] = stepsOf(path);
    const name = first.replace(/^\$\{?|\}$/g, '');
    if (!this.values.has(name)) throw malformed(`nothing was set as ${name}`);
    return this.follow(this.values.get(name), rest);
  }

  /** Replaces `$name`, and `${name}` within a string, at any depth. In a name, `$_path` is the place of the string. */
  fill(given: Json, place: readonly string[] = []): Json {
    if (isJsonArray(given)) return given.map((item, at) => this.fill(item, [...place, String(at)]));
    if (isJsonObject(given)) {
      return Object.fromEntries(
        Object.entries(given).map(([key, member]) => [
          textOf(this.fill(key)),
          this.fill(member ?? null, [...place, key]),
        ]),
      );
    }
    if (typeof given !== 'string') return given;
    const here = (name: string): string =>
      name.replace(/\$(_path\b|\{_path\})/, () => place.map((step) => step.replaceAll('.', '\\.')).join('.'));
    if (/^\$[a-zA-Z_]([\w.-]|\$_path|\$\{_path\})*$/.test(given)) return this.at(here(given)) ?? null;
    return given.replace(/\$\{([^}]+)\}/g, (_, path: string) => textOf(this.at(`$${here(path)}`)));
  }

  private follow(start: Json | undefined, steps: readonly string[]): Json | undefined {
    return steps.reduce<Json | undefined>((value, step) => {
      const key = textOf(this.fill(step));
      if (isJsonArray(value)) return /^\d+$/.test(key) ? value[Number(key)] : undefined;
      if (!isJsonObject(value)) return undefined;
      if (key === '_arbitrary_key_') return Object.keys(value)[0];
      return Object.hasOwn(value, key) ? value[key] : undefined;
    }, start);
  }
}

function stepsOf(path: string): string[] {
  return path
    .split(/(?<!\\)\./)
    .filter((step) => step !== '')
    .map((step) => step.replaceAll('\\.', '.'));
}
