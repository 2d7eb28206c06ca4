name: Nightly fuzz

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  fuzz:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: npm ci && npm run build
      - run: node dist/cli/main.js fuzz --primary docker:8.19.21 --seed "$GITHUB_RUN_NUMBER" --time 30m --report out
      - if: ${{ !cancelled() && hashFiles('out/report.md') != '' }}
        run: cat out/report.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with: { name: fuzz-report, path: out }
