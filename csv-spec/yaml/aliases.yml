setup:
  - do:
      bulk:
        refresh: true
        body:
          - { index: { _index: year-1 } }
          - { n: 1 }
          - { index: { _index: year-1 } }
          - { n: 2 }
          - { index: { _index: year-2 } }
          - { n: 3 }
  - do:
      indices.update_aliases:
        body:
          actions:
            - add: { index: 'year-*', alias: years }
            - add: { index: year-1, alias: large, filter: { range: { n: { gt: 1 } } } }

---
A filter holds unless the index is also reached without it:
  - do:
      esql.query: { body: { query: 'FROM large | SORT n | LIMIT 5' } }
  - match: { values: [[2]] }
  - do:
      count: { index: 'lar*' }
  - match: { count: 1 }
  - do:
      esql.query: { body: { query: 'FROM large, years | SORT n | LIMIT 5' } }
  - match: { values: [[1], [2], [3]] }

---
An exclusion removes indices, not aliases:
  - do:
      esql.query: { body: { query: 'FROM year*, -year-1 | SORT n | LIMIT 5' } }
  - match: { values: [[3]] }
  - do:
      esql.query: { body: { query: 'FROM year*, -years | SORT n | LIMIT 5' } }
  - match: { values: [[1], [2], [3]] }
  - do:
      catch: /ensure that you use wildcards that include it/
      esql.query: { body: { query: 'FROM year-1, -year-1 | LIMIT 5' } }

---
Writes go to the write index:
  - do:
      catch: /no write index is defined for alias \[years\]/
      index: { index: years, body: { n: 4 } }
  - do:
      indices.put_alias: { index: year-2, name: years, body: { is_write_index: true } }
  - do:
      indices.rollover: { alias: years }
  - match: { new_index: year-000003 }
  - do:
      index: { index: years, body: { n: 4 } }
  - match: { _index: year-000003 }

---
Actions take effect together or not at all:
  - do:
      catch: missing
      indices.update_aliases:
        body:
          actions:
            - remove: { index: year-1, alias: years }
            - add: { index: nowhere, alias: years }
  - do:
      indices.get_alias: { name: years }
  - match: { '': { year-1: { aliases: { years: {} } }, year-2: { aliases: { years: {} } } } }

---
An alias goes with its last index:
  - do:
      indices.delete: { index: year-1 }
  - do:
      indices.exists_alias: { name: large }
  - is_false: ''
  - do:
      catch: /aliases \[large\] missing/
      indices.delete_alias: { index: year-2, name: large }
