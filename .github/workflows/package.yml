name: Test and package

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # Root in a container, as the tests of the radio, the network and a full disk need.
    container:
      image: node:20-bookworm
      options: --privileged
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npx install-electron

      - name: Run the app on Electron
        env:
          # A skipped test would pass for a green one.
          FOSAM_REQUIRE_ELECTRON: "1"
        run: |
          if [ "$RUNNER_OS" = Linux ]; then
            # Chromium's sandbox needs the user namespaces that Ubuntu restricts.
            sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
            xvfb-run --auto-servernum npx playwright test electron
          else
            npx playwright test electron
          fi

      - run: npm run package -- -c.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: "false"
      - uses: actions/upload-artifact@v4
        with:
          name: FoSAM-${{ runner.os }}
          if-no-files-found: error
          path: dist/FoSAM-*
