# Builds the wheels and the binaries. For a tag, it attaches them to a draft release. It publishes to no registry.
name: release

on:
  push:
    tags: ["v*"]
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
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-26-intel, target: x86_64-apple-darwin }
          - { runner: macos-26, target: aarch64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      # The oldest Python that the wheel is for.
      - uses: actions/setup-python@v7
        with:
          python-version: "3.10"

      - name: Build the binary
        run: |
          rustup update stable
          # The wheel's container writes to the usual target directory, as another user.
          cargo +stable build --locked --release --target-dir "$RUNNER_TEMP/target"
          name="diskcover-$TARGET"
          program=diskcover
          if [[ $RUNNER_OS == Windows ]]; then program=diskcover.exe; fi
          mkdir dist "$name"
          cp "$RUNNER_TEMP/target/release/$program" README.md LICENSE-* "$name"
          cp src/report/html/leaflet/LICENSE "$name/LICENSE-LEAFLET"
          "$name/$program" solve square -n 4
          if [[ $RUNNER_OS == Windows ]]; then 7z a "dist/$name.zip" "$name"; else tar -czf "dist/$name.tar.gz" "$name"; fi

      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --release --out dist

      - name: Test the wheel
        run: |
          python -m pip install dist/*.whl "dask[distributed]" geopandas matplotlib pytest
          pytest

      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          (cd dist && sha256sum -- * > ../SHA256SUMS)
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes dist/* SHA256SUMS
