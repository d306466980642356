#!/bin/sh
# Rewrites outputs/: the LaTeX of every bundled case, and the picture that the README shows.
set -eu
cd "$(dirname "$0")/.."
derive list | awk '/^  /{print $1}' | xargs derive sheet --format tex
derive sheet fixed-pinned --format pdf
pdftoppm -png -r 80 -f 1 -singlefile outputs/fixed-pinned.pdf outputs/fixed-pinned
