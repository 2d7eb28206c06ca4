import type { Comparison, SideName } from '../../compare/index.ts';
import type { Answer, QueryRequest } from '../../engine/index.ts';
import { TIME_OUT, type Arena } from '../arena/arena.ts';
import type { Contradiction } from '../oracles/contradiction.ts';
import { findCulprit, type Oracle } from '../oracles/examine.ts';
import { requestOf } from '../probe.ts';
import { shrinkQuery, shrinkWorld, type Offence } from '../shrink/shrink.ts';
import { worldOf } from '../shrink/smaller-worlds.ts';
import { documentCount, type World } from '../world/world.ts';
import { backgroundOf, type Background } from './background.ts';
import { causeOf, idOf } from './cause.ts';

/** One cause of mismatches, with the smallest query and data that were found to show it. */
export interface Finding extends Pick<Comparison, 'differences'> {
  readonly id: string;
  readonly cause: string;
  readonly oracle: Oracle;
  /** The queries of the run that it is behind. The first is the one that was shrunk. */
  readonly numbers: readonly number[];
  readonly query: string;
  /** The query with its `params` and `filter`. */
  readonly request: QueryRequest;
  readonly world: World;
  readonly answers: Readonly<Record<SideName | 'reference', Answer>>;
  /** Empty if nothing shows which side is wrong. */
  readonly wrong: readonly SideName[];
  /** The equivalent query that shows it. */
  readonly contradiction?: Contradiction;
  readonly background?: Background;
}

/** On more documents than this, the data is shrunk before the query. */
const QUICK_DOCUMENTS = 2000;

/** Each try would leave the server with another query that does not end. */
function isTimeOut({ violation }: Offence): boolean {
  return violation.symptom.startsWith(TIME_OUT);
}

/** Shrinks what the oracles object to, and keeps one finding for each cause. */
export class Findings {
  /** A cause may have several names: it gets a shorter one at each stage of shrinking. */
  private readonly byCause = new Map<string, Finding & { numbers: number[] }>();

  constructor(
    private readonly arena: Arena,
    /** While it is true, findings are kept as they are. */
    private readonly isStopped: () => boolean,
  ) {}

  get all(): Finding[] {
    return [...new Set(this.byCause.values())];
  }

  /** Takes the offences of a round, by the number of their query, while the arena holds its world. */
  async add(offences: ReadonlyMap<number, Offence>): Promise<void> {
    const { arena, isStopped } = this;
    const { world } = arena;
    const shrunk = new Map<number, Offence>();
    // Queries first, as a smaller world takes far longer to try, and is worth it only for a new cause.
    for (const [number, offence] of offences) {
      const isFamiliar = offence.violation.oracle === 'failure' && this.byCause.has(causeOf(offence));
      const isSlow = isTimeOut(offence) || documentCount(worldOf(offence.query, world)) > QUICK_DOCUMENTS;
      shrunk.set(number, isFamiliar || isSlow ? offence : await shrinkQuery(arena, offence, isStopped));
    }
    for (const [number, offence] of shrunk) {
      const cause = causeOf(offence);
      const finding = this.byCause.get(cause) ?? (await this.investigate(offence, worldOf(offence.query, world)));
      finding.numbers.push(number);
      this.byCause.set(cause, finding).set(finding.cause, finding);
    }
  }

  private async investigate(given: Offence, whole: World): Promise<Finding & { numbers: number[] }> {
    const { arena, isStopped } = this;
    let [offence, world] = [given, whole];
    let { contradiction } = offence.violation;
    if (!isStopped() && !isTimeOut(offence)) {
      await arena.hold(world);
      offence = await shrinkQuery(arena, await shrinkWorld(arena, offence, isStopped), isStopped);
      world = worldOf(offence.query, arena.world);
      const isOpen = offence.violation.oracle === 'difference' && !isStopped();
      contradiction = isOpen ? await findCulprit(arena, offence.query) : offence.violation.contradiction;
    }
    const cause = causeOf(offence);
    const { query, answers, differences, violation } = offence;
    const wrong = contradiction ? [contradiction.side] : violation.wrong;
    const request = requestOf(query);
    const evidence = { query: request.query, request, world, answers, differences, wrong, contradiction };
    const earlier = this.byCause.get(cause);
    if (earlier) return earlier;
    const isHeld = world.indices.every((index) => arena.world.indices.includes(index));
    const background = await backgroundOf(arena, evidence, isHeld && arena.outage === undefined && !isTimeOut(offence));
    return { id: idOf(cause), cause, oracle: violation.oracle, numbers: [], ...evidence, background };
  }
}
