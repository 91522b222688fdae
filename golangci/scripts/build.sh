#!/bin/sh
# Usage: build.sh OUTPUT
#
# Builds golangci-lint with the plugin of this checkout, in the version that
# .custom-gcl.yml names. It is the program that "golangci-lint custom" builds,
# but from the module proxy, where that clones a repository.
set -eu

[ $# -eq 1 ] || { echo "usage: $0 OUTPUT" >&2; exit 2; }
mkdir -p "$(dirname "$1")"
output=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
root=$(cd "$(dirname "$0")/../.." && pwd)
version=$(sed -n 's/^version: *//p' "$root/golangci/example/.custom-gcl.yml")

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export GOWORK=off

cat >main.go <<GO
package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/golangci/golangci-lint/v2/pkg/commands"
	"github.com/golangci/golangci-lint/v2/pkg/exitcodes"

	_ "github.com/linqvet/linqvet/golangci"
)

func main() {
	info := commands.BuildInfo{Version: "${version#v}", GoVersion: runtime.Version(), Commit: "linqvet", Date: "(unknown)"}
	if err := commands.Execute(info); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(exitcodes.Failure)
	}
}
GO

go mod init custom-gcl 2>/dev/null
go mod edit -require="github.com/golangci/golangci-lint/v2@$version" \
	-require=github.com/linqvet/linqvet@v0.0.0 -replace="github.com/linqvet/linqvet=$root"
go build -mod=mod -o "$output" .
