setup:
  - do:
      indices.create:
        index: shelf
        body:
          settings: { refresh_interval: -1 }
          mappings:
            properties:
              title: { type: keyword }
              pages: { type: integer }
  - do:
      index: { index: shelf, id: a, refresh: true, body: { title: Atlas, pages: 300, cover: { colour: red } } }

---
A write is searchable only after a refresh, and can be read at once:
  - do:
      index: { index: shelf, id: b, body: { title: Bestiary } }
  - match: { result: created }
  - do:
      get: { index: shelf, id: b }
  - match: { _source: { title: Bestiary } }
  - do:
      count: { index: shelf }
  - match: { count: 1 }
  - do:
      indices.refresh: { index: shelf }
  - do:
      esql.query: { body: { query: 'FROM shelf | SORT title | KEEP title | LIMIT 5' } }
  - match: { values: [[Atlas], [Bestiary]] }

---
An update merges objects, and one that changes nothing is a noop:
  - do:
      update: { index: shelf, id: a, refresh: true, body: { doc: { cover: { hard: true } } } }
  - match: { result: updated }
  - do:
      update: { index: shelf, id: a, body: { doc: { pages: 300 } } }
  - match: { result: noop }
  - do:
      esql.query: { body: { query: 'FROM shelf METADATA _version | KEEP cover.colour, cover.hard, _version | LIMIT 5' } }
  - match: { values: [[red, true, 2]] }

---
An update of a missing document needs an upsert:
  - do:
      catch: missing
      update: { index: shelf, id: z, body: { doc: { pages: 1 } } }
  - match: { error.type: document_missing_exception }
  - do:
      update: { index: shelf, id: z, body: { doc: { pages: 1 }, doc_as_upsert: true } }
  - match: { result: created }

---
A deleted document is gone, and its version counts on:
  - do:
      delete: { index: shelf, id: a, refresh: true }
  - do:
      esql.query: { body: { query: 'FROM shelf | STATS n = COUNT(*) | LIMIT 1' } }
  - match: { values: [[0]] }
  - do:
      catch: missing
      get: { index: shelf, id: a }
  - match: { found: false }
  - do:
      index: { index: shelf, id: a, body: {} }
  - match: { _version: 3 }

---
Conditions on a write:
  - do:
      catch: conflict
      create: { index: shelf, id: a, body: {} }
  - do:
      catch: conflict
      index: { index: shelf, id: a, if_seq_no: 7, if_primary_term: 1, body: {} }
  - do:
      index: { index: shelf, id: a, version: 9, version_type: external, body: {} }
  - match: { _version: 9 }
  - do:
      catch: /current version \[9\] is higher or equal to the one provided \[9\]/
      index: { index: shelf, id: a, version: 9, version_type: external, body: {} }

---
Each item of a bulk request fails alone, and a refused document maps no field:
  - do:
      bulk:
        index: shelf
        refresh: true
        body:
          - { index: { _id: b } }
          - { fresh: 1, pages: many }
          - { create: { _id: a } }
          - {}
          - { delete: { _id: z } }
          - { index: { _index: Upper } }
          - {}
          - { update: { _id: a } }
          - { doc: { pages: 301 } }
  - is_true: errors
  - match:
      items.0.index.error.reason: "[1:20] failed to parse field [pages] of type [integer] in document with id 'b'. Preview of field's value: 'many'"
  - match: { items.1.create.status: 409 }
  - match: { items.2.delete.result: not_found }
  - match: { items.3.index.error.type: invalid_index_name_exception }
  - match: { items.4.update.status: 200 }
  - do:
      indices.get_mapping: { index: shelf }
  - is_false: shelf.mappings.properties.fresh

---
A malformed action refuses the whole bulk request:
  - do:
      catch: /Action\/metadata line \[3\] contains an unknown parameter \[colour\]/
      bulk:
        index: shelf
        body:
          - { index: { _id: b } }
          - {}
          - { index: { colour: red } }
          - {}
  - do:
      exists: { index: shelf, id: b }
  - is_false: ''

---
Parts of a source:
  - do:
      get: { index: shelf, id: a, _source_includes: 'cover.*,p*', _source_excludes: pages }
  - match: { _source: { cover: { colour: red } } }
  - do:
      get: { index: shelf, id: a, filter_path: '**.colour,found' }
  - match: { '': { found: true, _source: { cover: { colour: red } } } }
