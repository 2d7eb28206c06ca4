import { createHash } from 'node:crypto';
import { invalidArgument, unsupported, ValueFailure } from '../../common/index.ts';
import type { BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { readSetting } from '../setting.ts';
import { ofString, stringParameter } from './parameters.ts';

const NIST = '2.16.840.1.101.3.4.2';

/** For each digest of OpenSSL: its object identifier, and its names in Java. */
const DIGESTS: Readonly<Record<string, readonly [string, ...string[]]>> = {
  md2: ['1.2.840.113549.2.2', 'MD2'],
  md5: ['1.2.840.113549.2.5', 'MD5'],
  sha1: ['1.3.14.3.2.26', 'SHA', 'SHA1', 'SHA-1'],
  sha224: [`${NIST}.4`, 'SHA224', 'SHA-224'],
  sha256: [`${NIST}.1`, 'SHA256', 'SHA-256'],
  sha384: [`${NIST}.2`, 'SHA384', 'SHA-384'],
  sha512: [`${NIST}.3`, 'SHA512', 'SHA-512'],
  'sha512-224': [`${NIST}.5`, 'SHA512/224', 'SHA-512/224'],
  'sha512-256': [`${NIST}.6`, 'SHA512/256', 'SHA-512/256'],
  'sha3-224': [`${NIST}.7`, 'SHA3-224'],
  'sha3-256': [`${NIST}.8`, 'SHA3-256'],
  'sha3-384': [`${NIST}.9`, 'SHA3-384'],
  'sha3-512': [`${NIST}.10`, 'SHA3-512'],
};

const BY_JAVA_NAME = new Map(
  Object.entries(DIGESTS).flatMap(([digest, names]) => [...names, `OID.${names[0]}`].map((name) => [name, digest])),
);

function digestNamed(name: string): string {
  const digest = BY_JAVA_NAME.get(name.toUpperCase());
  if (!digest) throw new ValueFailure('java.security.NoSuchAlgorithmException', `${name} MessageDigest not available`);
  if (digest === 'md2') throw unsupported('hash algorithm [MD2]');
  return digest;
}

function hash(digest: string, text: string): string {
  return createHash(digest).update(text).digest('hex');
}

function bindHash({ source, args }: BoundCall): Kernel {
  const digestOf = readSetting(args[0], digestNamed, ({ message }) =>
    invalidArgument(`invalid algorithm for [${source.text}]: ${message}`),
  );
  return { shape: 'row', run: (algorithm: string, text: string) => hash(digestOf(algorithm), text) };
}

export const hashing: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'hash',
    since: '8.18',
    description: "A string's hash by the named algorithm, in hexadecimal.",
    parameters: [stringParameter('algorithm', ['md5', 'SHA-256', 'SHA-512', 'SHA3-224']), stringParameter('input')],
    returns: 'keyword',
    bind: bindHash,
  },
  ...['md5', 'sha1', 'sha256'].map((digest): ScalarFunction => ({
    ...ofString(digest, `A string's ${digest.toUpperCase()} hash, in hexadecimal.`, (text) => hash(digest, text)),
    since: '8.18',
  })),
];
