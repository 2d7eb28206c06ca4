import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import { VERDICTS } from '../../compare/index.ts';
import type { Status } from './status.ts';

/** Read from the status when they are scraped, so that the traffic pays nothing for them. */
export function metricsOf(status: () => Status): Registry {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });

  new Counter({
    name: 'esql_parity_comparisons_total',
    help: 'Queries, by the verdict on them.',
    labelNames: ['verdict'],
    registers,
    collect(): void {
      this.reset();
      for (const verdict of VERDICTS) this.inc({ verdict }, status().summary[verdict]);
    },
  });
  new Counter({
    name: 'esql_parity_judged_total',
    help: "Queries that were judged, by whether on the client's own answer or on a sample.",
    labelNames: ['basis'],
    registers,
    collect(): void {
      this.reset();
      for (const [basis, count] of Object.entries(status().coverage)) this.inc({ basis }, count);
    },
  });
  const counters = [
    ['ownRequests', 'own_requests_total', 'Requests that the proxy itself made of the primary.'],
    ['ownBytes', 'own_bytes_total', 'Bytes of the responses to those.'],
    ['ownSeconds', 'own_seconds_total', 'Time for which one of those was under way.'],
    ['requests', 'requests_total', 'Requests of any kind that were forwarded.'],
    ['primaryFailures', 'primary_failures_total', 'Requests that got a 502 because the primary gave no response.'],
    ['lostWrites', 'lost_writes_total', 'Writes that could not be mirrored.'],
    ['lostRecords', 'lost_records_total', 'Records that could not be written to the journal.'],
    ['shadowRestarts', 'shadow_restarts_total', "Times that the shadow's thread died or hung."],
  ] as const;
  for (const [key, name, help] of counters) {
    new Counter({
      name: `esql_parity_${name}`,
      help,
      registers,
      collect(): void {
        this.reset();
        this.inc(status()[key]);
      },
    });
  }
  new Counter({
    name: 'esql_parity_wrong_answers_total',
    help: 'Answers that a known bug of Elasticsearch made wrong, by the side that gave them.',
    labelNames: ['side'],
    registers,
    collect(): void {
      this.reset();
      for (const [side, count] of Object.entries(status().wrongAnswers)) this.inc({ side }, count);
    },
  });
  const gauges = [
    ['queued', 'queue_length', 'Queries and writes that wait for the shadow.'],
    ['queuedBytes', 'queue_bytes', 'Bytes held for the shadow.'],
  ] as const;
  for (const [key, name, help] of gauges) {
    new Gauge({
      name: `esql_parity_${name}`,
      help,
      registers,
      collect(): void {
        this.set(status()[key]);
      },
    });
  }
  return registry;
}
