import type { Part } from './tree.ts';

export function parse(text: string): Part[];
