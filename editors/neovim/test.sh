#!/usr/bin/env bash
# Drives linqls from a headless Neovim, through linqls.lua. It needs go and nvim.
set -euo pipefail
source "$(dirname "$0")/stage.sh"
timeout 120 nvim --headless --clean -n -c "luafile $here/test.lua" </dev/null
