import {
  DEFAULT_DIALECT,
  dialectOfVersion,
  releaseOf,
  RELEASES,
  type Dialect,
  type Release,
} from '../../engine/index.ts';
import type { SavedQuery } from '../read/saved-query.ts';
import { checkEql } from './eql.ts';
import { checkEsql, type FieldsOf } from './esql.ts';
import { isError, type Finding } from './finding.ts';
import { checkKql } from './kql.ts';

/** It names its releases unless it is the same on all. */
export type MergedFinding = Finding & { readonly releases?: readonly Release[] };

interface Checked {
  /** In the order of the text. */
  readonly findings: readonly MergedFinding[];
  readonly firstRelease?: Release;
}

type FindingsOn = (release: Release) => Promise<Finding[]>;

export const isChecked = ({ language }: SavedQuery): boolean => ['esql', 'eql', 'kuery'].includes(language);

function checkerOf(saved: SavedQuery, named: readonly Release[], fieldsOf: FieldsOf): FindingsOn {
  const { language, query, indices } = saved;
  const known = new Map<Release | undefined, Promise<Finding[]>>();
  const check: FindingsOn = async (release) =>
    language === 'esql'
      ? checkEsql(saved, release, fieldsOf, named.includes(release))
      : (language === 'eql' ? checkEql : checkKql)(query, await fieldsOf(indices));
  return (release) => {
    // The engine knows of no change to EQL or KQL between its releases.
    const key = language === 'esql' ? release : undefined;
    const findings = known.get(key) ?? check(release);
    known.set(key, findings);
    return findings;
  };
}

async function firstAccepting(on: FindingsOn, from: Release = RELEASES[0]): Promise<Release | undefined> {
  for (const release of RELEASES.slice(RELEASES.indexOf(from))) if (!(await on(release)).some(isError)) return release;
  return undefined;
}

async function merged(on: FindingsOn, named: readonly Release[]): Promise<MergedFinding[]> {
  const byKey = new Map<string, { finding: Finding; releases: Set<Release>; needed?: Release }>();
  for (const release of named) {
    const next = await firstAccepting(on, release);
    for (const finding of await on(release)) {
      const key = `${finding.name} ${finding.source.offset} ${finding.message}`;
      const releases = (byKey.get(key)?.releases ?? new Set<Release>()).add(release);
      byKey.set(key, { finding, releases, needed: isError(finding) ? next : undefined });
    }
  }
  return [...byKey.values()].map(({ finding, releases, needed }) => {
    if (needed) return { ...finding, releases: [...releases], suggestion: `the query needs ${needed}` };
    return releases.size === named.length ? finding : { ...finding, releases: [...releases] };
  });
}

/** Without dialects, it is checked on the default one, or on its `min_stack_version` if that is later. */
export async function checkQuery(
  saved: SavedQuery,
  dialects: readonly Dialect[],
  fieldsOf: FieldsOf,
): Promise<Checked> {
  const { minStackVersion = '' } = saved;
  const least = /^\d+\.\d+/.test(minStackVersion) ? dialectOfVersion(minStackVersion) : undefined;
  const isLater = least && RELEASES.indexOf(least) > RELEASES.indexOf(releaseOf(DEFAULT_DIALECT));
  const wanted = (dialects.length > 0 ? dialects : [isLater ? least : DEFAULT_DIALECT]).map(releaseOf);
  const named = RELEASES.filter((release) => wanted.includes(release));
  const on = checkerOf(saved, named, fieldsOf);
  const findings = await merged(on, named);

  const obstacle = least && (await on(least)).find(isError);
  const needed = obstacle && (await firstAccepting(on, least));
  if (obstacle && needed) {
    const message = `min_stack_version is ${minStackVersion}, but the query needs ${needed}. On ${least}: ${obstacle.message}`;
    findings.push({
      ...obstacle,
      name: 'min-stack-version',
      message,
      suggestion: `set min_stack_version = "${needed}.0"`,
    });
  }
  return {
    firstRelease: await firstAccepting(on),
    findings: findings.sort((a, b) => a.source.offset - b.source.offset),
  };
}
