#!/bin/sh
# Usage: compare.sh GOLANGCI-LINT LINQVET
#
# Checks that a golangci-lint from build.sh finds and fixes what go vet does
# with LINQVET, on a copy of testdata/shop, under the example configuration.
set -eu

[ $# -eq 2 ] || { echo "usage: $0 GOLANGCI-LINT LINQVET" >&2; exit 2; }
absolute() { echo "$(cd "$(dirname "$1")" && pwd)/$(basename "$1")"; }
lint=$(absolute "$1")
linqvet=$(absolute "$2")
root=$(cd "$(dirname "$0")/../.." && pwd)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GOWORK=off GOLANGCI_LINT_CACHE="$work/cache" LINQVET_DSN=
cp -R "$root/golangci/testdata/shop" "$work/shop"
cd "$work/shop"
cp "$root/golangci/example/.golangci.yml" .
go mod init example.com/shop 2>/dev/null
go mod edit -require=github.com/linqvet/linqvet@v0.0.0 -replace="github.com/linqvet/linqvet=$root"
go build -mod=mod ./...

fail() { echo "FAIL: $1" >&2; exit 1; }
expect() { grep -q "$2" "$work/$1" || { cat "$work/$1" >&2; fail "$1 lacks: $2"; }; }
reject() { ! grep "$2" "$work/$1" >&2 || fail "$1 has: $2"; }

# Each writes sorted "file:line:column: message [code]" lines to the named file.
vet() {
	go vet -vettool="$linqvet" -schemacheck.scans ./... 2>&1 | tee "$work/$1.log" |
		sed -n 's|^\./||; /\]$/p' | sort >"$work/$1"
}
lint() {
	name=$1
	shift
	"$lint" run --enable-only=linqvet --allow-parallel-runners --show-stats=false \
		--output.text.print-issued-lines=false --output.text.print-linter-name=false "$@" ./... 2>&1 |
		sed 's/^\([^ ]*\) [a-z]*: /\1 /' | sort >"$work/$name"
}

vet vet
expect vet '^app/app.go:15:.*"customers" ("city") \[tablescan\]'
expect vet '^app/app.go:19:.*IsConfigured.*\[call\]'
expect vet '^store/store.go:.*Region.*\[nullcolumn\]'
expect vet '^store/store.go:.*did you mean "email"? \[schema\]'
expect vet '^store/store.go:.*\[stale\]'
expect vet '^billing/billing.go:.*billing.bills.paid in the postgres catalog is date.*\[schema\]'
expect vet '^reports/reports.go:.*"billing"."bills" ("payer") \[tablescan\]'
expect vet '^app/silenced.go:'
reject vet '^app/app.go:11:'
lint lint
grep -v '^app/silenced.go:' "$work/vet" | diff - "$work/lint" || fail "golangci-lint and go vet differ"
echo "ok: the same $(wc -l <"$work/lint" | tr -d ' ') findings, and //nolint silences the other"

lint fixed --fix
diff store/store.go.golden store/store.go || fail "golangci-lint --fix"
cp "$root/golangci/testdata/shop/store/store.go" store/
go vet -vettool="$linqvet" -fix ./... >"$work/fix.log" 2>&1 || true # findings without a fix remain
diff store/store.go.golden store/store.go || fail "go vet -fix"
echo "ok: the same fixes"

vet before
expect before '^app/.*\[tablescan\]'
echo 'CREATE INDEX customers_city_idx ON customers (city);' >db/2_city.sql
vet after
expect after '\[call\]'
reject after '^app/.*\[tablescan\]'
"$linqvet" sql -plan -run '^In$' ./app >"$work/plan"
expect plan 'SEARCH .* USING INDEX customers_city_idx'
"$lint" cache clean
lint relint
grep -v '^app/silenced.go:' "$work/after" | diff - "$work/relint" || fail "they differ after a new migration"
echo "ok: a new migration is seen"

sed 's/index bills_pkey id primary unique/index bills_payer payer/' "$root/golangci/testdata/shop/billing/linq_catalog.go" >billing/linq_catalog.go
vet pulled
reject pulled '\[tablescan\]'
lint pulledlint
grep -v '^app/silenced.go:' "$work/pulled" | diff - "$work/pulledlint" || fail "they differ after a new catalog"
echo "ok: a new catalog is seen, with no cache cleaned"

sed 's/scans:/scanz:/' "$root/golangci/example/.golangci.yml" >.golangci.yml
"$lint" run ./... >"$work/unknown" 2>&1 && fail "an unknown setting was accepted"
expect unknown 'unknown setting "schemacheck.scanz"'
echo "ok: an unknown setting is an error"
