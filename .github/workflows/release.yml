# A tag such as v0.1.0 builds an archive for each system, and drafts a release with them.
name: Release

on:
  push:
    tags: ["v[0-9]*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest runners, so that the binaries ask for an old glibc.
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: windows-2022, target: x86_64-pc-windows-msvc, rustflags: -C target-feature=+crt-static }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      RUSTFLAGS: ${{ matrix.rustflags }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - run: rustup toolchain install 1.95 --profile minimal --target "$TARGET"
      - name: Build
        run: cargo +1.95 install --locked --path . --target "$TARGET" --root stage
      - name: Play a move, and check the version against the tag
        run: |
          printf 'boardsize 9\ngenmove b\n' | stage/bin/sodan --playouts 100 | grep '^= [A-J][1-9]'
          [ "$GITHUB_REF_TYPE" != tag ] || [ "$(stage/bin/sodan --version)" = "sodan ${GITHUB_REF_NAME#v}" ]
      - name: Pack
        run: |
          name="sodan-$(stage/bin/sodan --version | cut -d ' ' -f 2)-$TARGET"
          mkdir -p "$name/completions" "$name/patterns" dist
          cp -r stage/bin/* README.md LICENSE-* docs "$name"
          cp patterns/README.md "$name/patterns"
          for shell in bash zsh fish powershell; do
            stage/bin/sodan completions "$shell" > "$name/completions/sodan.$shell"
          done
          if [ "$RUNNER_OS" = Windows ]; then 7z a "dist/$name.zip" "$name"; else tar czf "dist/$name.tar.gz" "$name"; fi
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
        run: |
          sha256sum sodan-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes sodan-* SHA256SUMS
