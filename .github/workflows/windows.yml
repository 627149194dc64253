name: Windows installer

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  installer:
    runs-on: windows-latest
    timeout-minutes: 75
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # The tests and the release check use the earlier releases.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - name: Install the newest NSIS
        run: choco upgrade nsis --yes --no-progress
      - name: Run the tests
        run: python build_scripts/test.py -n auto
      - name: Get the license texts that Qt's wheels lack
        shell: bash
        run: |
          mkdir -p "$RUNNER_TEMP/gnu"
          curl -fsS https://www.gnu.org/licenses/lgpl-3.0.txt -o "$RUNNER_TEMP/gnu/LGPL-3"
          curl -fsS https://www.gnu.org/licenses/gpl-3.0.txt -o "$RUNNER_TEMP/gnu/GPL-3"
          echo "RATEDESK_GNU_LICENSES=$RUNNER_TEMP/gnu" >> "$GITHUB_ENV"
      - name: Unpack the signing certificate, if there is one
        shell: bash
        env:
          CERTIFICATE: ${{ secrets.CERTIFICATE_BASE64 }}
        run: |
          if [ -n "$CERTIFICATE" ]; then
            echo "$CERTIFICATE" | base64 --decode > "$RUNNER_TEMP/certificate.pfx"
            echo "RATEDESK_CERTIFICATE=$RUNNER_TEMP/certificate.pfx" >> "$GITHUB_ENV"
          fi
      - name: Build and smoke-test
        env:
          RATEDESK_CERTIFICATE_PASSWORD: ${{ secrets.CERTIFICATE_PASSWORD }}
          RATEDESK_SIGN_COMMAND: ${{ secrets.SIGN_COMMAND }}
          RATEDESK_TIMESTAMP_URL: ${{ vars.TIMESTAMP_URL }}
        run: python build_scripts/windows.py
      - uses: actions/upload-artifact@v6
        with:
          name: installer
          path: |
            dist/*
            build/smoke test/*.png
