name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 21 }
      - run: .ci/run

  conformance:
    name: csv-spec on ${{ matrix.target }}
    runs-on: ubuntu-latest
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: engine, target: engine, gate: --baseline csv-spec/baseline.json }
          # A container has other modules than a node from jars, so it skips other tests: only a mismatch fails it.
          - { name: container, target: 'docker:8.19.21', gate: '' }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: npm ci && npm run build
      - run: node dist/cli/main.js run --target ${{ matrix.target }} ${{ matrix.gate }} --report out
      - if: ${{ !cancelled() && hashFiles('out/report.md') != '' }}
        run: cat out/report.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with: { name: 'report-${{ matrix.name }}', path: out }
