export type Text = { readonly offset: number } & ({ readonly quoted: string } | { readonly words: readonly string[] });

export interface Link {
  readonly operator: 'and' | 'or';
  readonly query: Kql;
}

export type Kql =
  | { readonly kind: 'chain'; readonly first: Kql; readonly rest: readonly Link[] }
  | { readonly kind: 'not'; readonly query: Kql }
  /** `values` is `field: (a or b)`. */
  | { readonly kind: 'nested' | 'values'; readonly field: Text; readonly query: Kql }
  | { readonly kind: 'match'; readonly field?: Text; readonly value: Text }
  | { readonly kind: 'range'; readonly field: Text; readonly operator: '<' | '<=' | '>' | '>='; readonly value: Text };
