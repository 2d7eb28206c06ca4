# Written from Elastic's documentation of EQL's syntax and search API.
setup:
  - requires:
      test_runner_features: capabilities
      capabilities: [{ method: POST, path: '/{index}/_eql/search' }]
      reason: EQL
  - do:
      indices.create:
        index: events
        body:
          mappings:
            properties:
              '@timestamp': { type: date }
              event.category: { type: keyword }
              kind: { type: keyword }
              seq: { type: long }
              name: { type: keyword }
              size: { type: long }
              ratio: { type: float }
              tags: { type: keyword }
              host: { type: ip }
              user-id: { type: keyword }
              note: { type: text }
  - do:
      bulk:
        index: events
        refresh: true
        body:
          - { index: { _id: d } }
          - { '@timestamp': '2024-05-04T00:00:00Z', event.category: file, seq: 1, name: 'C:\tmp\a*.txt', size: 40 }
          - { index: { _id: a } }
          - { '@timestamp': '2024-05-01T00:00:00Z', event.category: process, seq: 9, name: Cron, size: 10, ratio: 0.1, tags: [root, batch], host: 10.0.0.1 }
          - { index: { _id: b } }
          - { '@timestamp': '2024-05-02T00:00:00Z', event.category: [process, net-flow], seq: 8, name: curl, size: [5, 20], user-id: u1, host: 10.0.1.1 }
          - { index: { _id: c } }
          - { '@timestamp': '2024-05-03T00:00:00Z', event.category: process, seq: 7, kind: job, tags: batch }
          - { index: { _id: e } }
          - { '@timestamp': '2024-05-04T00:00:01Z', seq: 7, name: "é\t\"", note: some words }

---
Categories:
  - do:
      eql.search: { index: events, body: { query: 'process where true' } }
  - length: { hits.events: 3 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }
  - match: { hits.events.2._id: c }
  - do:
      eql.search: { index: events, body: { query: '"net-flow" where true' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where true' } }
  - length: { hits.events: 5 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }
  - match: { hits.events.2._id: c }
  - match: { hits.events.3._id: d }
  - match: { hits.events.4._id: e }
  - do:
      eql.search: { index: events, body: { query: 'any where false' } }
  - length: { hits.events: 0 }
  - do:
      eql.search: { index: events, body: { query: 'job where true', event_category_field: kind } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: c }

---
Comparisons:
  - do:
      eql.search: { index: events, body: { query: 'any where name == "curl"' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where name == "cron" or name == "c*"' } }
  - length: { hits.events: 0 }
  - do:
      eql.search: { index: events, body: { query: 'any where 10 < size' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: b }
  - match: { hits.events.1._id: d }
  - do:
      eql.search: { index: events, body: { query: 'any where size <= 10.5' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where ratio == 0.1' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: a }
  - do:
      eql.search: { index: events, body: { query: 'any where name > "D" and name < "d"' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where @timestamp >= "2024-05-03T00:00:00Z" and @timestamp < "2024-05-04T00:00:01Z"' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: c }
  - match: { hits.events.1._id: d }
  - do:
      eql.search: { index: events, body: { query: 'any where host == "10.0.0.1"' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: a }

---
The colon ignores case and has wildcards:
  - do:
      eql.search: { index: events, body: { query: 'any where name : "CRON"' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: a }
  - do:
      eql.search: { index: events, body: { query: 'any where name : ("cr?n", "*RL")' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where name : """c:\TMP\*"""' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: d }
  - do:
      eql.search: { index: events, body: { query: 'any where concat(name, "!") : "c???!"' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }

---
like and regex:
  - do:
      eql.search: { index: events, body: { query: 'any where name like "C*"' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: d }
  - do:
      eql.search: { index: events, body: { query: 'any where name like~ ("c??n", "x")' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: a }
  - do:
      eql.search: { index: events, body: { query: 'any where name regex "[a-z]+"' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where name regex~ ("cr.n", "CURL")' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where substring(name, 1) regex "r.*"' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: a }

---
in:
  - do:
      eql.search: { index: events, body: { query: 'any where name in ("cron", "curl")' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where name in~ ("cron", "c*")' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: a }
  - do:
      eql.search: { index: events, body: { query: 'any where size in (10, 40)' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: d }
  - do:
      eql.search: { index: events, body: { query: 'any where length(name) in (3, 13)' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: d }
  - match: { hits.events.1._id: e }

---
A negated test of a field holds where the field is missing:
  - do:
      eql.search: { index: events, body: { query: 'process where name != "curl"' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: c }
  - do:
      eql.search: { index: events, body: { query: 'process where name not in ("Cron")' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: b }
  - match: { hits.events.1._id: c }
  - do:
      eql.search: { index: events, body: { query: 'process where not (name : "c*" or kind == "x")' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: c }

---
A negated comparison or function needs a value:
  - do:
      eql.search: { index: events, body: { query: 'process where not size > 10' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }
  - do:
      eql.search: { index: events, body: { query: 'process where not length(name) == 1' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }

---
Any value of an array will do:
  - do:
      eql.search: { index: events, body: { query: 'any where tags == "root" and tags == "batch"' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: a }
  - do:
      eql.search: { index: events, body: { query: 'process where tags != "root"' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: b }
  - match: { hits.events.1._id: c }
  - do:
      eql.search: { index: events, body: { query: 'any where size * 2 == 40' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where concat(tags, size) == "root10"' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: a }

---
Null and optional fields:
  - do:
      eql.search: { index: events, body: { query: 'process where name == null' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: c }
  - do:
      eql.search: { index: events, body: { query: 'any where note != null' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: e }
  - do:
      eql.search: { index: events, body: { query: 'any where ?nowhere == null and ?kind != null' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: c }
  - do:
      eql.search: { index: events, body: { query: 'any where ?nowhere == "x" or ?nowhere != null' } }
  - length: { hits.events: 0 }

---
Precedence, quoting and comments:
  - do:
      eql.search: { index: events, body: { query: 'any where name == "curl" or name == "Cron" and size == 0' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where `user-id` == "u1" /* a /* nested */ remark */ // and another' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where name == "\u{e9}\t\""' } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: e }

---
Pipes and size:
  - do:
      eql.search: { index: events, body: { query: 'any where true | head 2' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where true | tail 2' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: d }
  - match: { hits.events.1._id: e }
  - do:
      eql.search: { index: events, body: { query: 'any where true | head 4 | tail 2' } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: c }
  - match: { hits.events.1._id: d }
  - do:
      eql.search: { index: events, body: { query: 'any where true', size: 2 } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: d }
  - match: { hits.events.1._id: e }
  - do:
      eql.search: { index: events, body: { query: 'any where true', size: 2, result_position: head } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }
  - do:
      eql.search: { index: events, body: { query: 'any where true | head 3', size: 2 } }
  - length: { hits.events: 2 }
  - match: { hits.events.0._id: a }
  - match: { hits.events.1._id: b }

---
Order and filter:
  - do:
      eql.search: { index: events, body: { query: 'any where seq > 1', timestamp_field: seq, tiebreaker_field: '@timestamp' } }
  - length: { hits.events: 4 }
  - match: { hits.events.0._id: c }
  - match: { hits.events.1._id: e }
  - match: { hits.events.2._id: b }
  - match: { hits.events.3._id: a }
  - do:
      eql.search: { index: events, body: { query: 'any where true', filter: { match: { note: words } } } }
  - length: { hits.events: 1 }
  - match: { hits.events.0._id: e }

---
A script is tried only on the events that the rest lets through:
  - do:
      eql.search: { index: events, body: { query: 'file where number(substring(name, 0, 1)) == 1 and size == 0' } }
  - length: { hits.events: 0 }

---
Mistakes:
  - do:
      catch: /Unknown column \[nmae\]/
      eql.search: { index: events, body: { query: 'any where nmae == "x"' } }
  - do:
      catch: /Unknown function \[reverse\]/
      eql.search: { index: events, body: { query: 'any where reverse(name) == "x"' } }
  - do:
      catch: /Comparisons against fields/
      eql.search: { index: events, body: { query: 'any where name == kind' } }
  - do:
      catch: /data type \[text\]/
      eql.search: { index: events, body: { query: 'any where note == "x"' } }
  - do:
      catch: /needs to be boolean/
      eql.search: { index: events, body: { query: 'any where size' } }
  - do:
      catch: /parsing_exception/
      eql.search: { index: events, body: { query: 'any where name = "x"' } }
  - do:
      catch: /parsing_exception/
      eql.search: { index: events, body: { query: 'any where name == ''x''' } }
  - do:
      catch: /parsing_exception/
      eql.search: { index: events, body: { query: 'any where 1 < size < 9' } }
  - do:
      catch: /Pipe \[unique\] is not supported/
      eql.search: { index: events, body: { query: 'any where true | unique name' } }
  - do:
      catch: /expects a positive integer/
      eql.search: { index: events, body: { query: 'any where true | head -1' } }

---
The response:
  - do:
      eql.search: { index: events, body: { query: 'process where kind == "job"' } }
  - match: { is_partial: false }
  - match: { timed_out: false }
  - match: { hits.total: { value: 1, relation: eq } }
  - match: { hits.events.0._index: events }
  - match: { hits.events.0._source.tags: batch }
