setup:
  - do:
      cluster.put_component_template:
        name: tide-fields
        body: { template: { mappings: { properties: { port: { type: keyword }, height: { type: integer } } } } }
  - do:
      indices.put_index_template:
        name: tides
        body:
          index_patterns: ['tide-*']
          composed_of: [tide-fields]
          template:
            mappings: { properties: { height: { type: double } } }
            aliases: { all-tides: {} }

---
teardown:
  - do:
      indices.delete_index_template: { name: tides }
  - do:
      cluster.delete_component_template: { name: tide-fields }

---
A template wins over its components, and shapes an index that a write creates:
  - do:
      index: { index: tide-1, refresh: true, body: { port: Brest, height: 6.1 } }
  - do:
      esql.query: { body: { query: 'FROM all-tides | LIMIT 5' } }
  - match: { columns: [{ name: height, type: double }, { name: port, type: keyword }] }
  - match: { values: [[6.1, Brest]] }

---
Templates that cannot stand together are refused:
  - do:
      catch: /have the same priority/
      indices.put_index_template: { name: clash, body: { index_patterns: ['tide-1*'] } }
  - do:
      catch: /still in use by index templates \[tides\]/
      cluster.delete_component_template: { name: tide-fields }

---
A data stream takes new documents that have a timestamp:
  - requires:
      test_runner_features: capabilities
      capabilities: [{ method: DELETE, path: /_data_stream/waves }]
      reason: the stream must be deleted afterwards
  - do:
      indices.put_index_template: { name: waves, body: { index_patterns: [waves], data_stream: {} } }
  - do:
      index: { index: waves, body: { '@timestamp': '2024-01-01', n: 1 } }
  - do:
      catch: /data stream timestamp field \[@timestamp\] is missing/
      index: { index: waves, body: { n: 2 } }
  - do:
      catch: /only write ops with an op_type of create are allowed in data streams/
      index: { index: waves, id: a, body: { '@timestamp': '2024-01-01' } }
  - do:
      indices.rollover: { alias: waves }
  - do:
      index: { index: waves, body: { '@timestamp': '2024-01-02', n: 3 } }
  - do:
      indices.refresh: { index: waves }
  - do:
      esql.query: { body: { query: 'FROM waves METADATA _index | STATS SUM(n), COUNT_DISTINCT(_index) | LIMIT 1' } }
  - match: { values: [[4, 2]] }
  - do:
      indices.delete_data_stream: { name: waves }
  - do:
      indices.delete_index_template: { name: waves }
