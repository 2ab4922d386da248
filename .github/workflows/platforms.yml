# The README's two commands, and the self-test, on each kind of laptop.
name: platforms
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
jobs:
  readme:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-latest, topofm: ./topofm}
          - {os: ubuntu-24.04-arm, topofm: ./topofm}
          - {os: macos-latest, topofm: ./topofm}
          - {os: windows-latest, topofm: .\topofm.cmd}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17, cache: maven}
      - run: ${{ matrix.topofm }} demo
      - run: ${{ matrix.topofm }} doctor --test
        if: ${{ !cancelled() }}
      - run: mvn -B -ntp verify -Pchecks
        if: ${{ !cancelled() }}
      - name: The launcher in Git Bash
        if: ${{ !cancelled() && runner.os == 'Windows' }}
        shell: bash
        run: ./topofm doctor
