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
              crew: { type: long }
              decks: { type: integer }
              missing: { type: long }
              ship: { type: keyword }
  - do:
      bulk:
        index: events
        refresh: true
        body:
          - { index: { _id: one } }
          - { '@timestamp': 0, crew: 6, decks: 4, ship: Petrel }

---
add:
  - do:
      eql.search: { index: events, body: { query: 'any where add(7, 8) == 15 and add(7, -9) == -2 and add(-3, -3) == -6' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where add(7, 0.25) == 7.25 and add(0.125, 0.5) == 0.625' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where add(crew, 3) == 9 and add(crew, 0.5) == 6.5 and add(crew, decks) == 10' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where add(null, 1) == null and add(1, null) == null and add(null, crew) == null and add(crew, missing) == null' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where add(decks, 2147483647) == 2147483651' } }
  - length: { hits.events: 1 }
  - do:
      catch: /expects exactly two arguments/
      eql.search: { index: events, body: { query: 'any where add(1, 2, 3) == 6' } }
  - do:
      catch: /verification_exception/
      eql.search: { index: events, body: { query: 'any where add(ship, 1) == 2' } }

---
subtract:
  - do:
      eql.search: { index: events, body: { query: 'any where subtract(9, 4) == 5 and subtract(-3, 5) == -8 and subtract(-3, -5) == 2' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where subtract(7.5, 0.5) == 7 and subtract(1, 0.25) == 0.75' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where subtract(crew, 1) == 5 and subtract(20, crew) == 14 and subtract(crew, 0.5) == 5.5 and subtract(crew, decks) == 2' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where subtract(null, 1) == null and subtract(1, null) == null' } }
  - length: { hits.events: 1 }

---
multiply:
  - do:
      eql.search: { index: events, body: { query: 'any where multiply(3, 5) == 15 and multiply(-3, 5) == -15 and multiply(-3, -5) == 15' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where multiply(0.5, 6) == 3 and multiply(0.25, 3) == 0.75' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where multiply(crew, 3) == 18 and multiply(0.25, crew) == 1.5 and multiply(crew, decks) == 24' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where multiply(null, 3) == null and multiply(3, null) == null' } }
  - length: { hits.events: 1 }

---
divide:
  - do:
      eql.search: { index: events, body: { query: 'any where divide(9, 3) == 3 and divide(9, -3) == -3 and divide(-9, -3) == 3' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where divide(9, 2) == 4 and divide(crew, 4) == 1 and divide(11, crew) == 1 and divide(crew, decks) == 1' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where divide(9, 2.0) == 4.5 and divide(9.0, crew) == 1.5 and divide(crew, 0.25) == 24 and divide(0.75, 0.25) == 3.0' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where divide(null, 3) == null and divide(3, null) == null and divide(null, crew) == null and divide(crew, null) == null' } }
  - length: { hits.events: 1 }
  - do:
      catch: /by zero/
      eql.search: { index: events, body: { query: 'any where divide(crew, 0) == 1' } }

---
modulo:
  - do:
      eql.search: { index: events, body: { query: 'any where modulo(17, 5) == 2 and modulo(15, 5) == 0 and modulo(17, -5) == 2 and modulo(-17, -5) == -2' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where modulo(17, 0.25) == 0 and modulo(crew, 0.5) == 0' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where modulo(crew, 4) == 2 and modulo(40, crew) == 4 and modulo(crew, -4) == 2 and modulo(crew, decks) == 2' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where modulo(null, 3) == null and modulo(3, null) == null and modulo(null, crew) == null and modulo(crew, null) == null' } }
  - length: { hits.events: 1 }
  - do:
      catch: /by zero/
      eql.search: { index: events, body: { query: 'any where modulo(crew, 0) == 1' } }

---
Operators:
  - do:
      eql.search: { index: events, body: { query: 'any where 1 + crew * 2 == 13 and (1 + crew) * 2 == 14 and 20 - crew - decks == 10 and -crew % 4 == -2 and crew / decks == 1' } }
  - length: { hits.events: 1 }
