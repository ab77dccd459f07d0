# Builds the MSI on Debian, then tries it and runs the tests on real Windows. See docs/it.md.
name: Windows

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: Build the MSI
    runs-on: ubuntu-24.04
    container: python:3.11-bookworm # Debian 12, whose Wine and wixl the build is written for
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v2
      - run: python3 packaging/build_msi.py
      - uses: actions/upload-artifact@v4
        with:
          name: installer
          path: dist/
          if-no-files-found: error

  windows:
    name: Try it on Windows
    needs: build
    runs-on: windows-2025
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v5
        with:
          name: installer
          path: dist/
      - name: Install, self-test and remove
        run: python packaging/try_on_windows.py
      - name: Tests
        if: ${{ !cancelled() }}
        run: python packaging/start.py --test
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: windows-logs
          path: build/on-windows/
