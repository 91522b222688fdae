package linqrt

import (
	"fmt"
	"net/netip"
	"strings"
)

// Addr reads cell i, which is the text of an IP address. NULL is the zero Addr.
func Addr(r *Row, i int) netip.Addr {
	if r.Null(i) {
		return netip.Addr{}
	}
	text, _ := r.cell(i).text()
	if !strings.Contains(text, "/") {
		if addr, err := netip.ParseAddr(text); err == nil {
			return addr
		}
	} else if prefix, err := netip.ParsePrefix(text); err == nil && prefix.IsSingleIP() {
		return prefix.Addr()
	}
	return mismatch[netip.Addr](r, i)
}

// AddrArg encodes an IP address as text, and the zero Addr as NULL.
func AddrArg(addr netip.Addr) any {
	switch {
	case !addr.IsValid():
		return nil
	case addr.Zone() != "":
		return badArg{fmt.Errorf("cannot send %v: a column keeps no zone of an address", addr)}
	}
	return addr.String()
}

// AddrOrNull is like [AddrArg], but gives NULL for an address with a zone, which no row equals.
func AddrOrNull(addr netip.Addr) any {
	if addr.Zone() != "" {
		return nil
	}
	return AddrArg(addr)
}

// AddrAtMost encodes the greatest address without a zone that is not above addr.
func AddrAtMost(addr netip.Addr) any { return AddrArg(addr.WithZone("")) }

// AddrAtLeast encodes the least address without a zone that is not below addr.
func AddrAtLeast(addr netip.Addr) any {
	if next := addr.WithZone("").Next(); addr.Zone() != "" && next.IsValid() {
		return AddrArg(next)
	}
	return AddrArg(addr)
}
