//nolint:unused // only reflection and the compiler read these fields
package mapping_test

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"time"
)

// This file has the row types of agreement_test.go. That test also gives it to
// the compiler as source, so it holds nothing else.

// The types of fields.
type (
	Level int8
	Stamp time.Time

	Money   struct{ cents int }   // a Scanner and a Valuer
	Shout   struct{ text string } // a Scanner and a Valuer, both on the pointer
	Secret  struct{ text string } // only a Valuer
	Reading struct{ text string } // only a Scanner
	Serial  int64                 // a Scanner and a Valuer

	Audit struct {
		By   string
		note string
	}
	Identity struct {
		ID int64 `db:",key,auto"`
	}
	base  struct{ Identity }
	owner struct{ Owner string }
)

func (*Money) Scan(any) error                 { return nil }
func (m Money) Value() (driver.Value, error)  { return int64(m.cents), nil }
func (*Shout) Scan(any) error                 { return nil }
func (s *Shout) Value() (driver.Value, error) { return s.text, nil }
func (s Secret) Value() (driver.Value, error) { return s.text, nil }
func (*Reading) Scan(any) error               { return nil }
func (*Serial) Scan(any) error                { return nil }
func (s Serial) Value() (driver.Value, error) { return int64(s), nil }

// Rows with columns of each type.
type (
	Scalars struct {
		B     bool
		I     int
		U     uint16
		F     float32
		S     string
		Bytes []byte
		Level Level
	}
	Times struct {
		T     time.Time
		Stamp Stamp
	}
	Nullables struct {
		P       *string
		T       *time.Time
		Null    sql.NullString
		Generic sql.Null[Level]
	}
	SelfConverting struct {
		Money    Money
		Shout    Shout
		Optional *Money
	}
	OnlyValuer    struct{ V Secret }
	OnlyScanner   struct{ V Reading }
	List          struct{ V []string }
	Nested        struct{ V Audit }
	NullableTwice struct{ V *sql.NullString }
)

// Rows whose tags say how a field is stored.
type (
	Documents struct {
		Identity `db:",json"`    // the tags inside count for nothing
		Nested   Identity        `db:",json"`
		Map      map[string]int  `db:",json"`
		Raw      json.RawMessage `db:",json"`
	}
	SelfConvertingAsJSON struct {
		V Money `db:",json"`
	}
	UnixTimes struct {
		Seconds time.Time  `db:",unix"`
		Millis  *time.Time `db:",unixmilli"`
	}
)

// Rows with fields that are no columns.
type (
	Unexported struct {
		N      int
		hidden int `db:"hidden,key"`
	}
	Skips struct {
		N     int
		List  []string `db:"-"`
		Audit `db:"-"`
	}
	NamedDash struct {
		N int `db:"-,"`
	}
	NoColumns struct{ hidden int }
)

// Rows that embed.
type (
	Embeds struct {
		Audit
		N int
	}
	EmbedsDeeply struct {
		base
		N int
	}
	EmbedsWithOptions struct {
		Audit `db:"audit,key"`
	}
	EmbedsColumns struct {
		time.Time
		Level
	}
	EmbedsTwoScanners struct { // so that neither is promoted
		Money
		Shout
	}
	EmbedsScanner struct {
		Money
		N int `db:"n"`
	}
	EmbedsScannerWithoutTags struct {
		Money
		N int
	}
	EmbedsValuer struct {
		Secret
		N int `db:"n"`
	}
	EmbedsValuerWithoutTags struct {
		Secret
		N      int
		hidden int
	}
	EmbedsPointer           struct{ *Audit }
	EmbedsUnexportedPointer struct {
		*owner
		N int
	}
)

// Rows with keys and auto columns.
type (
	CompositeKey struct {
		A  int       `db:"a,key"`
		B  string    `db:",key"`
		At time.Time `db:",key"`
		N  int
	}
	CustomKey struct {
		Money Money `db:",key"`
		N     int
	}
	NullableKey struct {
		ID *int `db:",key"`
	}
	Autos struct {
		ID  Level `db:",auto,key"`
		Seq uint  `db:",auto"`
	}
	AutoText struct {
		ID string `db:",auto"`
	}
	DefaultKey struct {
		ID string `db:",key,default"`
		N  int
	}
	AutoAndDefault struct {
		ID int64 `db:",auto,default"`
	}
	AutoPointer struct {
		ID *int64 `db:",auto"`
	}
	AutoPointerKey struct {
		ID *int64 `db:",key,auto"`
	}
	AutoNull struct {
		ID sql.NullInt64 `db:",auto"`
	}
	AutoScanner struct {
		ID Serial `db:",auto"`
	}
)

// Rows with odd tags.
type (
	NamedLikeOptions struct {
		A int `db:"key"`
		B int `db:"auto"`
		C int `json:"-" sql:",key"`
	}
	EmptyOptions struct {
		ID int `db:",,key,"`
	}
	UnknownOption struct {
		ID int `db:",kye"`
	}
	SpacedOption struct {
		ID int `db:"id, key"`
	}
	NULInName struct {
		ID int `db:"i\x00d"`
	}
	DuplicateNames struct {
		ID    int
		Other int `db:"ID"`
	}
	Shadows struct {
		Audit
		By string
	}
)
