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

  /** Replaces `$name`, and `${name}` within a string, at any depth. */
  fill(value: Json): Json {
    if (isJsonArray(value)) return value.map((item) => this.fill(item));
    if (isJsonObject(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, member]) => [textOf(this.fill(key)), this.fill(member ?? null)]),
      );
    }
    if (typeof value !== 'string') return value;
    if (/^\$[a-zA-Z_][\w.-]*$/.test(value)) return this.at(value) ?? null;
    return value.replace(/\$\{([^}]+)\}/g, (_, path: string) => textOf(this.at(`$${path}`)));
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
