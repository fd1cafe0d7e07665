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
    container:
      image: buildpack-deps:bookworm-scm # Debian 12, with git.
      options: --init
    env: # The checkout belongs to another user than the container's.
      GIT_CONFIG_COUNT: 1
      GIT_CONFIG_KEY_0: safe.directory
      GIT_CONFIG_VALUE_0: "*"
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
