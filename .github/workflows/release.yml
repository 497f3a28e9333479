# Drafts a release with a package for each system. Untried: this workflow has never run.
name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: cargo test --locked

  # Placard fetches the models itself, so their checksums are held. If it cannot, the packages go without them.
  reader:
    runs-on: ubuntu-latest
    outputs:
      folder: ${{ steps.get.outputs.folder }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: cargo build --locked --no-default-features
      - id: get
        run: |
          if PLACARD_HOME=home target/debug/placard reader get; then
            echo folder=reader >>"$GITHUB_OUTPUT"
          else
            echo "::warning::The text reader could not be fetched, so these packages lack it."
          fi
      - if: steps.get.outputs.folder
        uses: actions/upload-artifact@v4
        with:
          name: reader
          path: home/reader/1

  package:
    needs: reader
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest runner, since the program needs a C library at least as new as the one it was built with.
          - { system: linux, os: ubuntu-22.04 }
          - { system: windows, os: ubuntu-latest }
          - { system: macos, os: macos-latest }
    runs-on: ${{ matrix.os }}
    env:
      READER: ${{ needs.reader.outputs.folder }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && mkdir dist
      - if: needs.reader.outputs.folder
        uses: actions/download-artifact@v4
        with:
          name: reader
          path: reader
      - if: matrix.system == 'linux'
        run: |
          cargo build --locked --release
          packaging/deb.sh target/release/placard dist ${READER:+"$READER"}
          packaging/tarball.sh target/release/placard dist ${READER:+"$READER"}
      - if: matrix.system == 'windows'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends gcc-mingw-w64-x86-64-win32 imagemagick nsis
          rustup target add x86_64-pc-windows-gnu
          packaging/windows/cargo.sh build --locked --release
          packaging/windows.sh target/x86_64-pc-windows-gnu/release/placard.exe dist ${READER:+"$READER"}
      - if: matrix.system == 'macos'
        run: |
          rustup target add aarch64-apple-darwin x86_64-apple-darwin
          cargo build --locked --release --target aarch64-apple-darwin --target x86_64-apple-darwin
          lipo -create -output target/placard target/{aarch64,x86_64}-apple-darwin/release/placard
          packaging/macos.sh target/placard dist ${READER:+"$READER"}
      - uses: actions/upload-artifact@v4
        with:
          name: package-${{ matrix.system }}
          path: dist

  # The installer is built on Linux, so it is run once on Windows itself.
  try-installer:
    needs: package
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: package-windows
      - shell: pwsh
        run: |
          Start-Process -Wait (Get-Item *-setup.exe).FullName /S
          $env:Path += ";$env:LOCALAPPDATA\Programs\Placard"
          $report = placard check assets/sample --format json | ConvertFrom-Json
          if ($LASTEXITCODE -gt 1 -or $report.records -lt 1) { exit 1 }
          exit 0

  publish:
    needs: [test, try-installer]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: package-*
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*
        env:
          GH_TOKEN: ${{ github.token }}
