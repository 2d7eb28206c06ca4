import { setTimeout as sleep } from 'node:timers/promises';
import { skipped } from '../compare/index.ts';
import type { Sides } from '../reports/index.ts';
import type { Counts } from './admin/status.ts';
import { Tally } from './admin/tally.ts';
import type { Asked } from './asked.ts';
import { readQueryRequest } from './decode/query-request.ts';
import { entryOf, type Entry } from './journal/entry.ts';
import { readHistory } from './journal/history.ts';
import { redactReason } from './journal/redact.ts';
import { JournalWriter } from './journal/writer.ts';
import type { Outcome } from './shadow/protocol.ts';
import type { Sent } from './traffic/exchange.ts';

/** A query that never reached the worker is read on the main thread, where a long one would delay clients. */
const MAX_LOST_QUERY_BYTES = 16 * 1024;
/** Clients are not kept waiting for a long journal. The rest of it is read while they are served. */
const HISTORY_WAIT_MILLISECONDS = 500;
const LOG_LINES_A_MINUTE = 20;

/** Where every outcome ends: the counts, the journal and the log. */
export class Ledger {
  readonly tally = new Tally();
  readonly counts: Counts = {
    requests: 0,
    primaryFailures: 0,
    lostWrites: 0,
    lostRecords: 0,
    shadowRestarts: 0,
    ownRequests: 0,
    ownBytes: 0,
    ownSeconds: 0,
  };
  journal?: JournalWriter;
  /** Resolves when the tally has what the journal held at the start. */
  caughtUp: Promise<void> = Promise.resolve();
  private readonly logged = new Set<string>();
  private minute = 0;

  constructor(
    public sides: Sides,
    private readonly redact: boolean,
    private readonly log?: (message: string) => void,
  ) {}

  async openJournal(path: string, maxBytes: number): Promise<void> {
    this.journal = await JournalWriter.open(path, maxBytes, (count, reason) => {
      this.counts.lostRecords += count;
      this.warn(`the journal is losing records: ${reason}`);
    });
    const reading = readHistory(this.journal.history, this.tally, {
      redact: this.redact,
      onDamage: (message) => this.warn(message),
    });
    this.caughtUp = reading.catch(({ message }: Error) =>
      this.warn(`the counts lack a part of the journal: ${message}`),
    );
    await Promise.race([reading, sleep(HISTORY_WAIT_MILLISECONDS, undefined, { ref: false })]);
  }

  done({ entry, lostWrite, load, warnings, sides }: Outcome): void {
    this.counts.ownRequests += load.requests;
    this.counts.ownBytes += load.bytes;
    this.counts.ownSeconds += load.milliseconds / 1000;
    this.sides = {
      primary: { ...this.sides.primary, ...sides.primary },
      shadow: { ...this.sides.shadow, ...sides.shadow },
    };
    for (const warning of warnings) this.warn(warning);
    if (lostWrite !== undefined) this.writeLost(lostWrite);
    if (entry) this.add(entry);
  }

  queryLost(reason: string, query: Sent): void {
    const compared = { time: Date.now(), asked: askedIfShort(query), label: query.label, judgement: skipped(reason) };
    this.add(entryOf(compared, this.sides, this.redact));
  }

  writeLost(reason: string): void {
    this.counts.lostWrites++;
    this.warn(`a write was not mirrored: ${reason}`);
  }

  /** Each text once a minute, and few in all: a log that nobody drains must not stop the traffic. */
  warn(text: string): void {
    this.say(this.redact ? redactReason(text) : text);
  }

  private say(text: string): void {
    const minute = Math.floor(Date.now() / 60_000);
    if (minute !== this.minute) this.logged.clear();
    this.minute = minute;
    if (this.logged.has(text) || this.logged.size >= LOG_LINES_A_MINUTE) return;
    this.logged.add(text);
    this.log?.(text);
  }

  private add(entry: Entry): void {
    this.journal?.append(entry.line);
    const isNew = this.tally.add(entry);
    const { kinds = [], shape = '' } = entry.counted;
    if (isNew) this.say(`mismatch ${entry.id} (${kinds.join(', ')}): ${shape.slice(0, 120)}`);
  }
}

function askedIfShort(query: Sent): Asked | undefined {
  if (query.request.body.length > MAX_LOST_QUERY_BYTES) return undefined;
  try {
    return readQueryRequest(query, MAX_LOST_QUERY_BYTES).asked;
  } catch {
    return undefined;
  }
}
