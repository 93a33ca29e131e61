#!/bin/sh
# Regenerates the committed parser from the grammar. It needs Node.js; building the project does not.
set -eu
cd "$(dirname "$0")"
target=../src/CrnTimescales/Language/Syntax/Generated
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

${ANTLR:-npx --yes antlr-ng@1.0.10} -Dlanguage=CSharp --generate-listener false --package CrnTimescales.Language.Syntax \
  --lib "$scratch" -o "$scratch" -- CrnLexer.g4 CrnParser.g4

# The parser is no part of the library's public interface.
for class in CrnLexer CrnParser; do
  sed -e "s/^public partial class $class/internal partial class $class/" -e '/CLSCompliant/d' "$scratch/$class.cs" > "$target/$class.cs"
done
