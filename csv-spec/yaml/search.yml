setup:
  - do:
      bulk:
        index: shelf
        refresh: true
        body:
          - { index: { _id: a } }
          - { title: red atlas, pages: [300, 5] }
          - { index: { _id: b } }
          - { title: blue bestiary, pages: 100 }
          - { index: { _id: c } }
          - { title: red }

---
Count:
  - do:
      count: { index: shelf, body: { query: { match: { title: red } } } }
  - match: { count: 2 }
  - do:
      count: { index: shelf, q: 'pages:>200' }
  - match: { count: 1 }

---
The best hit comes first:
  - do:
      search: { index: shelf, body: { query: { match: { title: red } }, size: 1 } }
  - match: { hits.total: { value: 2, relation: eq } }
  - length: { hits.hits: 1 }
  - match: { hits.hits.0._source: { title: red } }

---
A multivalue sorts by its extreme, and a missing value last:
  - do:
      search: { index: shelf, body: { sort: [pages], _source: false } }
  - match: { hits.hits.0: { _index: shelf, _id: a, _score: null, sort: [5] } }
  - match: { hits.hits.2._id: c }
  - match: { hits.hits.2.sort: [9223372036854775807] }
  - do:
      search: { index: shelf, sort: 'pages:desc', from: 1 }
  - match: { hits.hits.0._id: b }
  - match: { hits.hits.1._id: c }

---
Text does not sort:
  - do:
      catch: /Fielddata is disabled on \[title\]/
      search: { index: shelf, body: { sort: title } }
