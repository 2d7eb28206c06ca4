export * from './features.ts';
export * from './releases.ts';
