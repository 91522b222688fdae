# Sourced by test.sh and screenshot.sh. It builds linqls, puts it on PATH, and
# enters a scratch module that holds the sample shop.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$here/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

go -C "$root" build -o "$scratch/bin/" ./cmd/linqls
cp -R "$root/editors/testdata/shop" "$scratch/shop"
cd "$scratch/shop"
cat >go.mod <<END
module example.com/shop

go 1.26.0

require github.com/linqvet/linqvet v0.0.0

replace github.com/linqvet/linqvet => "$root"
END

export PATH="$scratch/bin:$PATH" LINQLS_LUA="$here/linqls.lua"
# Neovim gets a home of its own, and go keeps its cache and settings.
GOCACHE=$(go env GOCACHE) GOENV=$(go env GOENV)
export GOCACHE GOENV XDG_CACHE_HOME="$scratch/cache" XDG_STATE_HOME="$scratch/state"
