# Untried: this workflow has never run, and Placard has not been built on macOS or Windows.
name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: write
defaults:
  run:
    shell: bash
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: cargo test --locked
      - run: cargo build --locked --release
      - name: Pack
        run: |
          mkdir -p dist placard
          cp LICENSE README.md placard/
          cp "target/release/placard$([ "$RUNNER_OS" != Windows ] || echo .exe)" placard/
          python packaging/notices.py > placard/THIRD-PARTY.txt
          tar -czf "dist/placard-$RUNNER_OS-$RUNNER_ARCH.tar.gz" placard
          if [ "$RUNNER_OS" = Linux ]; then packaging/deb.sh target/release/placard dist; fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist
  publish:
    needs: build
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*
        env:
          GH_TOKEN: ${{ github.token }}
