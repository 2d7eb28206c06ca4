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
              path: { type: keyword }
              file: { type: keyword }
              suffix: { type: constant_keyword }
              title: { type: text, fields: { raw: { type: keyword } } }
              skip: { type: short }
              missing: { type: keyword }
  - do:
      bulk:
        index: events
        refresh: true
        body:
          - { index: { _id: one } }
          - { '@timestamp': 0, path: /srv/Charts/north/tide.csv, file: tide.csv, suffix: .csv, title: High tide, skip: 5 }

---
between:
  - do:
      eql.search: { index: events, body: { query: 'any where between(path, "north/", ".csv") == "tide" and between(path, "south/", ".csv") == "" and between(path, "north/", "!") == ""' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where between(path, "/", "/") == "srv" and between(path, "/", "/", false) == "srv"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where between(path, "/", "/", true) == "srv/Charts/north"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where between(path, "charts/", "/") == "" and between~(path, "charts/", "/TIDE") == "north"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where between("", "a", "b") == "" and between("", "", "") == ""' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where between(null, "a", "b") == null and between(missing, "a", "b") == null' } }
  - length: { hits.events: 1 }

---
between with an argument for case:
  - requires:
      test_runner_features: capabilities
      capabilities: [{ method: POST, path: /_query, capabilities: reference_engine }]
      reason: only 7.x has this
  - do:
      eql.search: { index: events, body: { query: 'any where between(path, "charts/", "/", false, false) == "north"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where between(path, "charts/", "/", false, true) == "" and between(path, "Charts/", "/", false, true) == "north"' } }
  - length: { hits.events: 1 }

---
startsWith:
  - do:
      eql.search: { index: events, body: { query: 'any where startsWith("tide.csv", "tide") and not startsWith("tide.csv", "Tide") and startsWith("", "")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where startsWith(file, "tide") and not startsWith(file, "wind") and not startsWith(file, "t*") and startsWith(title, "High t")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where startsWith("tide.csv.gz", file) and not startsWith("wind.csv", file)' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where startsWith~("tide.csv", "TIDE") and startsWith~(file, "Tide")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where startsWith("a", null) == null and startsWith("", null) == null and startsWith(null, "a") == null and startsWith(null, null) == null' } }
  - length: { hits.events: 1 }

---
endsWith:
  - do:
      eql.search: { index: events, body: { query: 'any where endsWith("tide.csv", ".csv") and not endsWith("tide.csv", ".CSV") and endsWith("", "")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where endsWith(file, ".csv") and not endsWith(file, ".txt")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where endsWith("wind.csv", suffix) and not endsWith("wind.txt", file)' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where endsWith~("tide.csv", ".CSV") and endsWith~(file, ".Csv")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where endsWith("a", null) == null and endsWith("", null) == null and endsWith(null, "a") == null and endsWith(null, null) == null' } }
  - length: { hits.events: 1 }

---
stringContains:
  - do:
      eql.search: { index: events, body: { query: 'any where stringContains(path, "north") and stringContains(title, "h t") and not stringContains(path, "North")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where stringContains(path, file) and stringContains~(path, "NORTH")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where not stringContains("", "") and not stringContains(path, "")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where stringContains(null, "a") == null and stringContains(path, null) == null' } }
  - length: { hits.events: 1 }

---
indexOf:
  - do:
      eql.search: { index: events, body: { query: 'any where indexOf(path, "/") == 0 and indexOf(path, "/", 4) == 4 and indexOf(path, "/", skip) == 11 and indexOf(path, "/", -3) == 0' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where indexOf("", "") == 0 and indexOf(path, "") == 0 and indexOf(path, "", 7) == 7 and indexOf(path, "", -3) == 0' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where indexOf(path, "q") == null and indexOf(path, "q", 3) == null and indexOf(path, "/", 99) == null' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where indexOf(path, "charts") == null and indexOf~(path, "charts") == 5' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where indexOf(null, "/", 1) == null and indexOf(path, null, 1) == null and indexOf(path, "/", null) == null' } }
  - length: { hits.events: 1 }

---
length:
  - do:
      eql.search: { index: events, body: { query: 'any where length("buoy") == 4 and length("a b, c") == 6 and length("") == 0 and length(file) == 8 and length(title) == 9' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where length(null) == null and length(missing) == null' } }
  - length: { hits.events: 1 }
  - do:
      catch: /must be \[string\]/
      eql.search: { index: events, body: { query: 'any where length(skip) == 1' } }

---
substring:
  - do:
      eql.search: { index: events, body: { query: 'any where substring("spring tide", 7) == "tide" and substring("spring tide", 0, 6) == "spring" and substring(file, 1, 3) == "id"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where substring("spring tide", -4) == "tide" and substring("spring tide", -4, -1) == "tid"' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where substring("spring tide", 5, 2) == "" and substring("spring tide", 40) == ""' } }
  - length: { hits.events: 1 }

---
match:
  - requires:
      test_runner_features: capabilities
      capabilities: [{ method: POST, path: /_query, capabilities: reference_engine }]
      reason: only 7.x has this
  - do:
      eql.search: { index: events, body: { query: 'any where match("tide.csv", "[a-z]+.csv") and match("tide.csv", "[0-9]", "t.*") and not match("tide.csv", "tide") and not match("tide.csv", "")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where match(file, "[a-z]+.csv") and match(file, "[0-9]", "t.*") and not match(file, "tide") and not match(file, "")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where match(null, "a") == null' } }
  - length: { hits.events: 1 }
  - do:
      catch: /must be a constant/
      eql.search: { index: events, body: { query: 'any where match("a", file)' } }

---
wildcard:
  - requires:
      test_runner_features: capabilities
      capabilities: [{ method: POST, path: /_query, capabilities: reference_engine }]
      reason: only 7.x has this
  - do:
      eql.search: { index: events, body: { query: 'any where wildcard(file, "*de*") and wildcard(file, "*wind*", "t*") and not wildcard(file, "*wind*") and not wildcard(file, "w*", "*.txt")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where not wildcard("", "*a*") and wildcard("", "*") and wildcard("", "")' } }
  - length: { hits.events: 1 }
  - do:
      eql.search: { index: events, body: { query: 'any where wildcard(null, "*") == null and wildcard(file, null) == null' } }
  - length: { hits.events: 1 }
  - do:
      catch: /must be a constant/
      eql.search: { index: events, body: { query: 'any where wildcard("a", file)' } }
