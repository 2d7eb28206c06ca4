# Written from Elastic's reference of EQL's functions. Each condition is true of the one event.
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
              port: { type: keyword }
              crew: { type: long }
              ship: { type: keyword }
              address: { type: ip }
              log: { type: text }
              missing: { type: keyword }
  - do:
      bulk:
        index: events
        refresh: true
        body:
          - { index: { _id: one } }
          - { '@timestamp': 0, port: '8443', crew: 6, ship: Petrel, address: 172.20.4.9, log: calm sea }

---
number:
  - do:
      eql.search: { index: events, body: { query: 'any where number("512") == 512 and number("6.25") == 6.25 and number(port) == 8443' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where number("+512") == 512 and number("-512") == -512 and number("  512 ") == 512' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where number("c0ffee", 16) == 12648430 and number("0xc0ffee") == 12648430 and number("0xC0FFEE", 16) == 12648430' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where number("777", 8) == 511 and number("9007199254740993") - 9007199254740992 == 1' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where number(null) == null and number(null, 16) == null and number(missing) == null' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where number("0xff", null) == 255 and number("10", null) == 10' } }
  - length: { hits.events: 1 }
  - do:
      catch: /Unable to convert/
      eql.search: { index: events, body: { query: 'any where number("") == 0' } }
  - do:
      catch: /Unable to convert/
      eql.search: { index: events, body: { query: 'any where number(ship) == 0' } }
  - do:
      catch: /must be a constant/
      eql.search: { index: events, body: { query: 'any where number("10", crew) == 6' } }

---
string:
  - do:
      eql.search: { index: events, body: { query: 'any where string(17) == "17" and string(6.25) == "6.25" and string(false) == "false" and string("x") == "x"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where string(crew) == "6" and string(address) == "172.20.4.9"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where string(null) == null and string(missing) == null' } }
  - length: { hits.events: 1 }
  - do:
      catch: /data type \[text\]/
      eql.search: { index: events, body: { query: 'any where string(log) == "calm sea"' } }

---
concat:
  - do:
      eql.search: { index: events, body: { query: 'any where concat("aboard ", "ship") == "aboard ship" and concat("alone") == "alone"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where concat("a", 17, " ", 6.25, " ", true) == "a17 6.25 true"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where concat(ship) == "Petrel" and concat("the ", ship, " has ", crew) == "the Petrel has 6"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where concat(null) == null and concat(null, "a") == null and concat(ship, null) == null and concat(ship, missing) == null' } }
  - length: { hits.events: 1 }
  - do:
      catch: /data type \[text\]/
      eql.search: { index: events, body: { query: 'any where concat(log, "!") == "calm sea!"' } }

---
cidrMatch:
  - do:
      eql.search: { index: events, body: { query: 'any where cidrMatch(address, "172.16.0.0/12") and cidrMatch(address, "10.0.0.0/8", "172.20.4.0/24")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where not cidrMatch(address, "10.0.0.0/8") and not cidrMatch(address, "10.0.0.0/8", "172.20.5.0/24")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where cidrMatch("2001:db8::7", "2001:db8::/32") and cidrMatch(address, "::1/128") == false' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where cidrMatch(null, "10.0.0.0/8") == null and cidrMatch(address, null) == null' } }
  - length: { hits.events: 1 }
  - do:
      catch: /must be \[ip\]/
      eql.search: { index: events, body: { query: 'any where cidrMatch(ship, "10.0.0.0/8")' } }
