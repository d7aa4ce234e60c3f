#!/usr/bin/env bash
# At a release: makes today's public C# API the one that later builds must keep. It needs zip.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
cd "$here/../../.."

# The build first checks today's API against the last release's.
dotnet build tests/EndToEnd.Tests -c Release -v:q
assemblies=()
for project in shared/*/*.csproj services/*/*.csproj; do
  name=$(basename "$project" .csproj)
  [ "$name" = Cli ] || assemblies+=("artifacts/obj/$name/release/ref/Replan.$name.dll")
done
rm "$here/public-api.zip"
zip -9Xjq "$here/public-api.zip" "${assemblies[@]}"
