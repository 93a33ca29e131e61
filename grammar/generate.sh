#!/bin/sh
# Regenerates the committed parser from the grammar. With --check it changes nothing, and fails if the two differ.
# It needs Node.js, whose npx fetches the generator; building the project needs neither.
set -eu
cd "$(dirname "$0")"
target=../src/CrnTimescales/Language/Syntax/Generated
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

${ANTLR:-npx --yes antlr-ng@1.0.10} -Dlanguage=CSharp --generate-listener false --warnings-are-errors true \
  --package CrnTimescales.Language.Syntax --lib "$scratch" -o "$scratch" -- CrnLexer.g4 CrnParser.g4

# The parser is no part of the library's public interface.
mkdir "$scratch/Generated"
for class in CrnLexer CrnParser; do
  sed -e "s/^public partial class $class/internal partial class $class/" -e '/CLSCompliant/d' \
    "$scratch/$class.cs" > "$scratch/Generated/$class.cs"
done

if [ "${1:-}" != --check ]; then
  cp "$scratch"/Generated/*.cs "$target"
elif ! diff -rq "$scratch/Generated" "$target"; then
  echo "The committed parser is not the grammar's. Run grammar/generate.sh, and commit what it writes." >&2
  exit 1
fi
