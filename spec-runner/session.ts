import type { Comparison } from '../compare/index.ts';
import { dialectOfVersion, Engine, type Answer, type QueryRequest } from '../engine/index.ts';
import { engineTarget, type Target } from '../targets/index.ts';
import type { Data } from './data/dataset.ts';
import { Loader } from './data/loader.ts';
import { describeMissing, needsField } from './data/needs.ts';
import { Capabilities, lacking, NO_REQUIREMENTS, type Requirements } from './requirements.ts';
import { timed } from './timing.ts';

export interface Asked {
  readonly answer: Answer;
  readonly milliseconds: number;
  /** Set if the answer is not to be judged, because it lacks a field. `columns` are those of the right answer. */
  incomplete(columns?: readonly string[]): Comparison | undefined;
}

/** A target, with what has been loaded into it and learnt about it in this run. */
export class Session {
  readonly capabilities: Capabilities;
  readonly loader: Loader;
  private twin?: Session;

  constructor(
    readonly target: Target,
    private readonly loads = true,
  ) {
    this.capabilities = new Capabilities(target);
    this.loader = new Loader(target, this.capabilities);
  }

  /** The engine in the target's dialect, for a second opinion. */
  get engine(): Session {
    return (this.twin ??= new Session(engineTarget(new Engine({ dialect: dialectOfVersion(this.target.version) }))));
  }

  /** What the engine says on the same data. Undefined if it cannot hold that data. */
  async askEngine(request: QueryRequest, data: Data): Promise<Answer | undefined> {
    const asked = await this.engine.ask(request, NO_REQUIREMENTS, data).catch(() => undefined);
    return asked && 'answer' in asked ? asked.answer : undefined;
  }

  /** Loads what the query reads and asks it, or says why the target cannot be asked. */
  async ask(request: QueryRequest, requirements: Requirements, data: Data): Promise<Asked | Comparison> {
    const obstacle = await this.capabilities.obstacleTo(requirements);
    if (obstacle) return obstacle;
    const isAboutViews = requirements.capabilities.some((name) => /^views?_|_with_view/.test(name));
    const { reasons, missingFields } =
      this.loads || this.target.kind !== 'url'
        ? await this.loader.loadFor(request.query, data, isAboutViews)
        : { reasons: [], missingFields: [] };
    if (reasons.length > 0) return lacking(reasons[0]);
    const [answer, milliseconds] = await timed(() => this.target.query(request));
    return {
      answer,
      milliseconds,
      incomplete: (columns) => {
        const field = missingFields.find((missing) => needsField(request.query, missing, columns));
        return field && lacking(describeMissing(this.target.name, field));
      },
    };
  }
}
