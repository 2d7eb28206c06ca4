import { setImmediate as breathe } from 'node:timers/promises';
import { tryParseQuery, type ast } from '../engine/index.ts';
import type { Result, Run, Sides, Summary } from '../reports/index.ts';
import { Arena, DEFAULT_TIMEOUT } from './arena/arena.ts';
import { findCommonGround, type CommonGround } from './arena/common-ground.ts';
import { blameOf } from './findings/bug-report.ts';
import { Findings, type Finding } from './findings/findings.ts';
import { generateQuery } from './generate/query.ts';
import type { FuzzOptions } from './options.ts';
import type { Equivalence } from './oracles/equivalents.ts';
import { examine, type Examination } from './oracles/examine.ts';
import { Random } from './random.ts';
import { plannedQueries, prefixOf, roundsOf, settingOf, type Round } from './rounds.ts';
import { isOffence, type Offence } from './shrink/shrink.ts';
import { Tally, type Statistics } from './statistics.ts';
import { EMPTY_WORLD } from './world/world.ts';

export interface FuzzRun extends Run {
  /** Counts queries. `results` has one mismatch for each finding, however many queries ran into it. */
  readonly summary: Summary;
  readonly seed: string;
  readonly findings: readonly Finding[];
  readonly statistics: Statistics;
  readonly onlyIn: CommonGround['onlyIn'];
  /** Why the run could not go on, if it could not. */
  readonly outage?: string;
}

/** So that a cluster works while the engine does. */
const QUERIES_AT_ONCE = 3;
const SHARE_WITH_EQUIVALENT = 0.25;

/** Checks two targets against each other on generated data and queries. It removes the indices that it made. */
export async function fuzz(options: FuzzOptions): Promise<FuzzRun> {
  const arena = new Arena({ ...options, timeout: options.timeout ?? DEFAULT_TIMEOUT });
  const probe = `${prefixOf(options.seed)}-probe${options.shard?.index ?? ''}`;
  const search = new Search(arena, await findCommonGround(arena, probe), options);
  try {
    for (const round of roundsOf(options)) {
      if (search.isOver()) break;
      await search.play(round);
    }
    await arena.hold(EMPTY_WORLD);
  } catch (error) {
    await arena.hold(EMPTY_WORLD).catch(() => undefined);
    if (!search.hasBegun()) throw error;
    arena.outage ??= (error as Error).message;
  }
  return search.outcome();
}

class Search {
  private readonly start = performance.now();
  private readonly tally: Tally;
  private readonly findings: Findings;
  private readonly corpus: readonly ast.Query[];
  private readonly planned: number;

  constructor(
    private readonly arena: Arena,
    private readonly ground: CommonGround,
    private readonly options: FuzzOptions,
  ) {
    this.tally = new Tally(ground.language);
    this.findings = new Findings(arena, () => options.shrink === false || this.isCutShort());
    this.corpus = (options.corpus ?? []).flatMap((request) => tryParseQuery(request) ?? []);
    this.planned = plannedQueries(options);
  }

  hasBegun(): boolean {
    return this.tally.queries > 0;
  }

  isOver(): boolean {
    return this.isCutShort() || this.elapsed() >= (this.options.time ?? Infinity);
  }

  async play({ number, queries }: Round): Promise<void> {
    const { arena, corpus, options } = this;
    const { language } = this.ground;
    const setting = settingOf(options.seed, number, this.ground);
    await arena.hold(setting.world);

    const ask = (query: number): Promise<Examination> => {
      const random = new Random(options.seed, 'query', query);
      const generated = generateQuery(random, { language, setting, engine: arena.engine, corpus });
      const chooseOne = (all: readonly Equivalence[]): Equivalence[] => random.sample(all, 1);
      return examine(arena, generated, random.chance(SHARE_WITH_EQUIVALENT) ? chooseOne : undefined);
    };
    const offences = new Map<number, Offence>();
    for (let at = 0; at < queries.length && !this.isOver(); at += QUERIES_AT_ONCE) {
      const batch = queries.slice(at, at + QUERIES_AT_ONCE);
      for (const [position, examination] of (await Promise.all(batch.map(ask))).entries()) {
        const query = batch[position];
        const name = `query ${query}`;
        this.tally.add({ id: `${options.seed}/${query}`, name, reproduce: this.commandFor(query) }, examination);
        if (isOffence(examination)) offences.set(query, examination);
      }
      await this.report();
    }
    await this.findings.add(offences);
  }

  outcome(): FuzzRun {
    const { arena, tally, options } = this;
    const [primary, shadow] = [arena.primary, arena.shadow].map(({ name, version }) => ({ name, version }));
    const findings = this.findings.all;
    return {
      command: 'fuzz',
      primary,
      shadow,
      results: [...findings.map((finding) => this.resultOf(finding, { primary, shadow })), ...tally.results],
      summary: tally.summary,
      seed: options.seed,
      findings,
      statistics: tally.statistics(this.elapsed()),
      onlyIn: this.ground.onlyIn,
      outage: arena.outage,
    };
  }

  private resultOf(finding: Finding, sides: Sides): Result {
    const { id, cause, numbers, request, answers, differences, contradiction } = finding;
    const equivalents = contradiction?.parts.map((part) => `Compare: ${part}`) ?? [];
    return {
      id,
      name: cause,
      verdict: 'mismatch',
      differences,
      reason: [blameOf(finding, sides), ...equivalents, `Queries with this cause: ${numbers.length}`].join('\n'),
      request,
      primary: answers.primary,
      shadow: answers.shadow,
      reproduce: this.commandFor(numbers[0]),
    };
  }

  private commandFor(query: number): string[] | undefined {
    const { command, seed } = this.options;
    return command && [...command, '--seed', seed, '--first', String(query), '--queries', '1'];
  }

  /** Between two engines nothing ever waits, and a signal would never be heard. */
  private async report(): Promise<void> {
    const { queries } = this.tally;
    const share = Math.min(1, Math.max(queries / this.planned, this.elapsed() / (this.options.time ?? Infinity)));
    this.options.onProgress?.({ queries, findings: this.findings.all.length, share });
    await breathe();
  }

  private isCutShort(): boolean {
    return this.options.signal?.aborted === true || this.arena.outage !== undefined;
  }

  private elapsed(): number {
    return performance.now() - this.start;
  }
}
