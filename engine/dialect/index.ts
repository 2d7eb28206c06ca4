export * from './capabilities.ts';
export * from './features.ts';
export * from './releases.ts';
