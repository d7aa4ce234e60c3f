#!/usr/bin/env bash
# Puts the five services and the command in one folder, for one platform: deploy/publish.sh FOLDER linux-x64
set -euo pipefail
folder=$(mkdir -p "$1" && cd "$1" && pwd)
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Docker says amd64 where .NET says x64.
runtime=${2/amd64/x64}

# The command references all five services, so publishing it brings their executables too.
dotnet publish services/Cli -c Release -r "$runtime" --self-contained false -o "$folder" -p:RunAnalyzers=false
cp deploy/ready.sh "$folder"
