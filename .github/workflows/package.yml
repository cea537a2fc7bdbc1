name: Test and package

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  # Or a build that lost its addon would skip the addon's tests.
  FOSAM_REQUIRE_ADDON: "1"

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

  addon:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, targets: linux-x64 }
          - { os: ubuntu-24.04-arm, targets: linux-arm64 }
          - { os: macos-latest, targets: darwin-arm64 darwin-x64 }
          - { os: windows-latest, targets: win32-x64 }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: node scripts/addon.mjs ${{ matrix.targets }}
      - run: npm ci
      - run: npx vitest run --project quick test/pairing test/crypto
      - uses: actions/upload-artifact@v4
        with:
          name: addon-${{ matrix.os }}
          if-no-files-found: error
          path: out/native

  # The command line's package, with every platform's addon in it.
  tarball:
    needs: addon
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          pattern: addon-*
          merge-multiple: true
          path: out/native
      - run: npm ci
      - run: npm pack
      - name: Check that it holds all five
        run: test "$(tar -tf fosam-desktop-*.tgz | grep -c '\.node$')" = 5
      - uses: actions/upload-artifact@v4
        with:
          name: FoSAM-npm
          if-no-files-found: error
          path: fosam-desktop-*.tgz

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
          # No installer is made unless Electron's workers load the addon.
          FOSAM_PAIRING: native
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
