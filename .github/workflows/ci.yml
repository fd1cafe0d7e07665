name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    container: buildpack-deps:bookworm-scm # Debian 12, with git.
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
