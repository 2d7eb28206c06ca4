setup:
  - do:
      indices.create:
        index: shelf
        body:
          mappings:
            _meta: { owner: library }
            properties:
              title: { type: text, index: true, copy_to: all }
              cover.colour: { type: keyword }

---
A mapping comes back in its normal form:
  - do:
      indices.get_mapping: { index: shelf }
  - match:
      shelf.mappings:
        _meta: { owner: library }
        properties:
          cover: { properties: { colour: { type: keyword } } }
          title: { type: text, copy_to: [all] }

---
A field can be added but not retyped, and older documents do not have it:
  - do:
      indices.put_mapping: { index: shelf, body: { dynamic: false } }
  - do:
      index: { index: shelf, body: { pages: 1 } }
  - do:
      indices.put_mapping: { index: shelf, body: { properties: { pages: { type: long } } } }
  - do:
      index: { index: shelf, refresh: true, body: { pages: 2 } }
  - do:
      esql.query: { body: { query: 'FROM shelf | KEEP pages | SORT pages | LIMIT 5' } }
  - match: { values: [[2], [null]] }
  - do:
      catch: /mapper \[pages\] cannot be changed from type \[long\] to \[keyword\]/
      indices.put_mapping: { index: shelf, body: { properties: { pages: { type: keyword } } } }

---
Bad mappings are refused:
  - do:
      catch: /unknown parameter \[colour\] on mapper \[a\] of type \[keyword\]/
      indices.create: { index: other, body: { mappings: { properties: { a: { type: keyword, colour: red } } } } }
  - do:
      catch: /\[ignore_above\] must be positive, got \[-1\]/
      indices.create: { index: other, body: { mappings: { properties: { a: { type: keyword, ignore_above: -1 } } } } }
  - do:
      catch: /an alias must refer to an existing field/
      indices.create: { index: other, body: { mappings: { properties: { a: { type: alias, path: b } } } } }
  - do:
      catch: /Field \[_id\] is defined more than once/
      indices.create: { index: other, body: { mappings: { properties: { _id: { type: keyword } } } } }
  - do:
      indices.exists: { index: other }
  - is_false: ''

---
A strict mapping refuses new fields:
  - do:
      indices.put_mapping: { index: shelf, body: { dynamic: strict } }
  - do:
      catch: /dynamic introduction of \[shade\] within \[cover\] is not allowed/
      index: { index: shelf, body: { cover: { shade: dark } } }

---
Names:
  - do:
      catch: /resource_already_exists_exception/
      indices.create: { index: shelf }
  - do:
      catch: /must not contain '#'/
      indices.create: { index: 'a#b' }
  - do:
      catch: missing
      indices.delete: { index: other }

---
Only dynamic settings change:
  - do:
      indices.put_settings: { index: shelf, body: { number_of_replicas: 0 } }
  - do:
      indices.get_settings: { index: shelf, name: 'index.number_of_*' }
  - match: { shelf.settings: { index: { number_of_shards: '1', number_of_replicas: '0' } } }
  - do:
      catch: /Can't update non dynamic settings/
      indices.put_settings: { index: shelf, body: { number_of_shards: 2 } }

---
Field capabilities across indices:
  - do:
      indices.create: { index: stack, body: { mappings: { properties: { title: { type: keyword } } } } }
  - do:
      field_caps: { index: 'shelf,stack', fields: 'title,cover.*' }
  - match: { indices: [shelf, stack] }
  - match:
      fields.title:
        text: { type: text, metadata_field: false, searchable: true, aggregatable: false, indices: [shelf] }
        keyword: { type: keyword, metadata_field: false, searchable: true, aggregatable: true, indices: [stack] }
  - match: { fields.cover.object.searchable: false }
  - length: { fields: 3 }
