// Package drivers registers the drivers that only the full matrix uses.
// It is a module of its own, so that users of linqvet do not download them.
package drivers

import (
	_ "github.com/lib/pq"  // registers postgres
	_ "modernc.org/sqlite" // registers sqlite
)
