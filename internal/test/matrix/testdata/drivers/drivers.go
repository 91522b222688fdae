// Package drivers registers the driver that only the full matrix uses.
// It is a module of its own, so that users of linqvet do not download it.
package drivers

import _ "modernc.org/sqlite" // registers sqlite
