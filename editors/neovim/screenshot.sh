#!/usr/bin/env bash
# Retakes docs/hover.png from Neovim in an xterm. It needs go, and Debian's
# neovim, xterm, xvfb, xauth, x11-apps, netpbm and fonts-dejavu-core.
set -euo pipefail
source "$(dirname "$0")/stage.sh"
go -C "$root" build -o "$scratch/bin/" ./cmd/linqgen
linqgen .
export PICTURE="$scratch/hover.xwd" LC_ALL=C.UTF-8
timeout 120 xvfb-run -a -s "-screen 0 2400x1800x24" \
	xterm -fa "DejaVu Sans Mono" -fs 14 -geometry 108x41 -b 18 -bw 0 -bg "#1c1c1c" -fg "#d0d0d0" -tn xterm-256color \
	-e nvim --clean -n -c "luafile $here/screenshot.lua"
xwdtopnm -quiet "$PICTURE" | pnmdepth 255 | pnmtopng -quiet -compression 9 >"$scratch/hover.png"
mv "$scratch/hover.png" "$root/docs/hover.png"
