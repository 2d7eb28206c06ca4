# Written from Elastic's documentation of sequences, samples and the `fields` option.
setup:
  - requires:
      test_runner_features: capabilities
      capabilities: [{ method: POST, path: '/{index}/_eql/search' }]
      reason: EQL
  - do:
      indices.create:
        index: trail
        body:
          mappings:
            dynamic: false
            properties:
              '@timestamp': { type: date }
              event.category: { type: keyword }
              user: { type: keyword }
              who: { type: alias, path: user }
              tags: { type: keyword }
              port: { type: long }
              ratio: { type: float }
  - do:
      bulk:
        index: trail
        refresh: true
        body:
          - { index: { _id: a } }
          - {"@timestamp": "2024-05-01T00:00:00Z", "event.category": "open", "user": "ann", "tags": ["x", "y"], "port": 1}
          - { index: { _id: b } }
          - {"@timestamp": "2024-05-01T00:00:01Z", "event.category": "open", "user": "bob"}
          - { index: { _id: c } }
          - {"@timestamp": "2024-05-01T00:00:02Z", "event.category": "open", "user": "ann"}
          - { index: { _id: d } }
          - {"@timestamp": "2024-05-01T00:00:03Z", "event.category": "read", "user": "ann", "tags": ["y", "x", "z"]}
          - { index: { _id: e } }
          - {"@timestamp": "2024-05-01T00:00:04Z", "event.category": "close", "user": "bob"}
          - { index: { _id: f } }
          - {"@timestamp": "2024-05-01T00:00:09Z", "event.category": "read", "user": "bob"}
          - { index: { _id: g } }
          - {"@timestamp": "2024-05-01T00:00:20Z", "event.category": "read", "user": "ann", "ratio": 0.1, "tags": ["z", "x", "z"], "extra": [2, 1]}
          - { index: { _id: h } }
          - {"@timestamp": "2024-05-01T00:00:30Z", "event.category": "open"}
          - { index: { _id: i } }
          - {"@timestamp": "2024-05-01T00:00:31Z", "event.category": "read"}

---
A later event takes the place of a pending one:
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user [open where true] [read where true]"} }
  - length: { hits.sequences: 2 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1._id: d }
  - match: { hits.sequences.0.join_keys: ["ann"] }
  - match: { hits.sequences.1.events.0._id: b }
  - match: { hits.sequences.1.events.1._id: f }
  - match: { hits.sequences.1.join_keys: ["bob"] }
  - do:
      eql.search: { index: trail, body: {"query": "sequence [open where true] [read where true]"} }
  - length: { hits.sequences: 2 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1._id: d }
  - match: { hits.sequences.1.events.0._id: h }
  - match: { hits.sequences.1.events.1._id: i }

---
An optional key may be null:
  - do:
      eql.search: { index: trail, body: {"query": "sequence by ?user [open where true] [read where true]"} }
  - length: { hits.sequences: 3 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1._id: d }
  - match: { hits.sequences.0.join_keys: ["ann"] }
  - match: { hits.sequences.1.events.0._id: b }
  - match: { hits.sequences.1.events.1._id: f }
  - match: { hits.sequences.1.join_keys: ["bob"] }
  - match: { hits.sequences.2.events.0._id: h }
  - match: { hits.sequences.2.events.1._id: i }
  - match: { hits.sequences.2.join_keys: [null] }

---
Maxspan includes its end:
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user with maxspan=8s [open where true] [read where true]"} }
  - length: { hits.sequences: 2 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1._id: d }
  - match: { hits.sequences.1.events.0._id: b }
  - match: { hits.sequences.1.events.1._id: f }
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user with maxspan=7999ms [open where true] [read where true]"} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1._id: d }

---
Until:
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user [open where true] [read where true] until [close where true]"} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1._id: d }

---
Runs:
  - do:
      eql.search: { index: trail, body: {"query": "sequence [open where true] by user [read where true] by who with runs=2"} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1._id: d }
  - match: { hits.sequences.0.events.2._id: g }

---
Size and pipes:
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user [open where true] [read where true]", "size": 1} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: b }
  - match: { hits.sequences.0.events.1._id: f }
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user [open where true] [read where true]", "size": 1, "result_position": "head"} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1._id: d }
  - do:
      eql.search: { index: trail, body: {"query": "sequence by ?user [open where true] [read where true] | head 2 | tail 1"} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: b }
  - match: { hits.sequences.0.events.1._id: f }

---
Each value of a key joins:
  - do:
      eql.search: { index: trail, body: {"query": "sequence by tags [open where true] [read where true]"} }
  - length: { hits.sequences: 2 }
  - match: { hits.sequences.0.events.0._id: a }
  - match: { hits.sequences.0.events.1._id: d }
  - match: { hits.sequences.0.join_keys: ["x"] }
  - match: { hits.sequences.1.events.0._id: a }
  - match: { hits.sequences.1.events.1._id: d }
  - match: { hits.sequences.1.join_keys: ["y"] }

---
Missing events:
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user with maxspan=10s [open where true] ![close where true] [read where true]"} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: c }
  - match: { hits.sequences.0.events.1.missing: true }
  - match: { hits.sequences.0.events.2._id: d }
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user with maxspan=2s [open where true] ![read where true]"} }
  - length: { hits.sequences: 2 }
  - match: { hits.sequences.0.events.0._id: a }
  - match: { hits.sequences.0.events.1.missing: true }
  - match: { hits.sequences.1.events.0._id: b }
  - match: { hits.sequences.1.events.1.missing: true }
  - do:
      eql.search: { index: trail, body: {"query": "sequence by user with maxspan=5s ![open where true] [read where true]"} }
  - length: { hits.sequences: 2 }
  - match: { hits.sequences.0.events.0.missing: true }
  - match: { hits.sequences.0.events.1._id: f }
  - match: { hits.sequences.1.events.0.missing: true }
  - match: { hits.sequences.1.events.1._id: g }

---
Samples:
  - do:
      eql.search: { index: trail, body: {"query": "sample by user [close where true] [open where true]"} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: e }
  - match: { hits.sequences.0.events.1._id: b }
  - match: { hits.sequences.0.join_keys: ["bob"] }
  - do:
      eql.search: { index: trail, body: {"query": "sample by user [close where true] [close where true]"} }
  - length: { hits.sequences: 0 }
  - do:
      eql.search: { index: trail, body: { query: 'sample by user [read where true] [open where true]', max_samples_per_key: 3 } }
  - length: { hits.sequences: 4 }
  - match: { hits.sequences.2.join_keys: [ann] }
  - match: { hits.sequences.3.join_keys: [bob] }

---
Fields:
  - do:
      eql.search:
        index: trail
        body:
          query: any where ratio > 0
          fields: [{ field: '@timestamp', format: epoch_second }, 'w*', tags, port, ratio, { field: 'e*a', include_unmapped: true }]
  - match:
      hits.events.0.fields: { '@timestamp': ['1714521620'], who: [ann], tags: [z, x, z], ratio: [0.1], extra: [2, 1] }

---
A field reads a constant as its own type:
  - do:
      eql.search: { index: trail, body: { query: 'any where user == 1 or port == "1"' } }
  - length: { hits.events: 1 }

---
A field whose type differs between indices:
  - do:
      indices.create: { index: trail2, body: { mappings: { properties: { port: { type: keyword } } } } }
  - do:
      eql.search: { index: 'trail,trail2', body: {"query": "sequence by user [open where true] [close where true]"} }
  - length: { hits.sequences: 1 }
  - match: { hits.sequences.0.events.0._id: b }
  - match: { hits.sequences.0.events.1._id: e }
  - do:
      catch: /Cannot use field \[port\] due to ambiguities/
      eql.search: { index: 'trail,trail2', body: { query: 'any where port == 1' } }
