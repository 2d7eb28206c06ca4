setup:
  - do:
      bulk:
        index: shelf
        refresh: true
        body:
          - { index: {} }
          - { pages: 1, cover: null }
          - { index: {} }
          - { pages: 2 }

---
Columnar values:
  - do:
      esql.query: { body: { query: 'FROM shelf | SORT pages | EVAL twice = 2 * pages | LIMIT 5', columnar: true } }
  - match: { values: [[1, 2], [2, 4]] }

---
Null columns are dropped on request:
  - do:
      esql.query: { drop_null_columns: true, body: { query: 'ROW a = null, b = 1 | LIMIT 1' } }
  - match: { all_columns: [{ name: a, type: 'null' }, { name: b, type: integer }] }
  - match: { columns: [{ name: b, type: integer }] }
  - match: { values: [[1]] }

---
A filter is applied before the query:
  - do:
      esql.query:
        body: { query: 'FROM shelf | STATS total = SUM(pages) | LIMIT 1', filter: { range: { pages: { gt: 1 } } } }
  - match: { values: [[2]] }

---
A union type shows its original types:
  - do:
      index: { index: stack, refresh: true, body: { pages: true } }
  - do:
      esql.query: { body: { query: 'FROM shelf, stack | KEEP pages | LIMIT 1' } }
  - match: { columns.0.type: unsupported }
  - match: { columns.0.original_types: [boolean, long] }

---
A profile lists operators:
  - do:
      esql.query: { body: { query: 'FROM shelf | LIMIT 1', profile: true } }
  - is_true: profile.drivers.0.operators.0.operator
  - gt: { profile.query.took_nanos: 0 }

---
The cluster sets the limits of a result:
  - requires:
      test_runner_features: warnings
  - do:
      cluster.put_settings: { body: { persistent: { esql.query.result_truncation_default_size: 1 } } }
  - do:
      warnings: ['No limit defined, adding default limit of [1]']
      esql.query: { body: { query: FROM shelf } }
  - length: { values: 1 }
  - do:
      cluster.put_settings: { body: { persistent: { esql.query.result_truncation_default_size: null } } }

---
Bad requests:
  - do:
      catch: /\[query\] is required/
      esql.query: { body: { columnar: true } }
  - do:
      catch: /\[esql\/query\] unknown field \[size\]/
      esql.query: { body: { query: ROW a = 1, size: 1 } }
  - do:
      catch: /unknown query \[nonsense\]/
      esql.query: { body: { query: ROW a = 1, filter: { nonsense: {} } } }
  - do:
      catch: /Params cannot contain both named and unnamed parameters/
      esql.query: { body: { query: 'ROW a = ?', params: [{ a: 1 }, 2] } }
  - do:
      catch: /\[x\] is not a valid value for PATTERN parameter/
      esql.query: { body: { query: 'ROW a = 1 | KEEP ?p', params: [{ p: { pattern: x } }] } }
  - do:
      catch: /Invalid use of \[columnar\] argument/
      esql.query: { format: csv, body: { query: ROW a = 1, columnar: true } }
  - do:
      catch: /can only be used with the format \[csv\]/
      esql.query: { format: tsv, delimiter: ';', body: { query: ROW a = 1 } }

---
An async query that is kept can be read until it is deleted:
  - do:
      esql.async_query:
        body: { query: 'FROM shelf | STATS n = COUNT(*) | LIMIT 1', wait_for_completion_timeout: 0s, keep_on_completion: true }
  - set: { id: id }
  - do:
      esql.async_query_get: { id: $id, wait_for_completion_timeout: 30s }
  - is_false: is_running
  - match: { values: [[2]] }
  - do:
      esql.async_query_delete: { id: $id }
  - do:
      catch: missing
      esql.async_query_get: { id: $id }

---
An async query that ends in time has no id:
  - do:
      esql.async_query: { body: { query: 'ROW a = 1 | LIMIT 1', wait_for_completion_timeout: 30s } }
  - is_false: id
  - match: { values: [[1]] }
