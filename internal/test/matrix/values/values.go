// Package values declares the matrix's own field types: Scanners and Valuers of every habit, and documents.
package values

import (
	"database/sql"
	"database/sql/driver"
	"fmt"
	"slices"
	"time"
)

// A Label is a string with a name of its own, and no methods.
type Label string

// A BinaryID is stored as its 16 bytes, and scans nothing else.
type BinaryID [16]byte

// Scan implements [sql.Scanner].
func (id *BinaryID) Scan(src any) error {
	data, ok := src.([]byte)
	if !ok || len(data) != len(id) {
		return fmt.Errorf("a BinaryID cannot scan the %T %v", src, src)
	}
	copy(id[:], data)
	return nil
}

// Value implements [driver.Valuer].
func (id BinaryID) Value() (driver.Value, error) { return id[:], nil }

// A Blank is stored as NULL if it is empty.
type Blank string

// Scan implements [sql.Scanner].
func (b *Blank) Scan(src any) error {
	var text sql.NullString
	err := text.Scan(src)
	*b = Blank(text.String)
	return err
}

// Value implements [driver.Valuer].
func (b Blank) Value() (driver.Value, error) {
	return sql.NullString{String: string(b), Valid: b != ""}.Value()
}

// A Ref is stored as NULL if it is zero.
type Ref struct{ N int64 }

// Scan implements [sql.Scanner].
func (r *Ref) Scan(src any) error {
	var number sql.NullInt64
	err := number.Scan(src)
	r.N = number.Int64
	return err
}

// Value implements [driver.Valuer].
func (r Ref) Value() (driver.Value, error) { return sql.NullInt64{Int64: r.N, Valid: r.N != 0}.Value() }

// Cents has both methods on the pointer.
type Cents struct{ N int64 }

// Scan implements [sql.Scanner].
func (c *Cents) Scan(src any) error { return (*Ref)(c).Scan(src) }

// Value implements [driver.Valuer].
func (c *Cents) Value() (driver.Value, error) {
	if c == nil {
		return nil, nil
	}
	return c.N, nil
}

// A Status is a number in Go, and the label at that index of [Statuses] in the database.
type Status int

// Statuses holds the label of each Status. The tests' enums lack the last.
var Statuses = []string{"new", "open", "done", "lost"}

// Scan implements [sql.Scanner].
func (s *Status) Scan(src any) error {
	i := slices.Index(Statuses, fmt.Sprintf("%s", src))
	if i < 0 {
		return fmt.Errorf("a Status cannot scan the %T %v", src, src)
	}
	*s = Status(i)
	return nil
}

// Value implements [driver.Valuer].
func (s Status) Value() (driver.Value, error) { return Statuses[s], nil }

// A Word has Value and no Scan.
type Word string

// Value implements [driver.Valuer].
func (w Word) Value() (driver.Value, error) { return string(w), nil }

// A Scanned has Scan and no Value.
type Scanned struct{ Text string }

// Scan implements [sql.Scanner].
func (s *Scanned) Scan(src any) error { return (*Blank)(&s.Text).Scan(src) }

// A Packed is text that travels as bytes, and scans nothing else.
type Packed struct{ Text string }

// Scan implements [sql.Scanner].
func (p *Packed) Scan(src any) error {
	data, ok := src.([]byte)
	if !ok {
		return fmt.Errorf("a Packed cannot scan the %T %v", src, src)
	}
	p.Text = string(data)
	return nil
}

// Value implements [driver.Valuer].
func (p Packed) Value() (driver.Value, error) { return []byte(p.Text), nil }

// A Stamp scans through [sql.NullTime], and so only from a time.Time.
type Stamp struct{ Micros int64 }

// Scan implements [sql.Scanner].
func (s *Stamp) Scan(src any) error {
	var instant sql.NullTime
	err := instant.Scan(src)
	s.Micros = instant.Time.UnixMicro()
	return err
}

// Value implements [driver.Valuer].
func (s Stamp) Value() (driver.Value, error) { return time.UnixMicro(s.Micros).UTC(), nil }

// A Bit is the one byte that MySQL's driver gives for bit(1).
type Bit bool

// Scan implements [sql.Scanner].
func (b *Bit) Scan(src any) error {
	data, ok := src.([]byte)
	if !ok || len(data) != 1 {
		return fmt.Errorf("a Bit cannot scan the %T %v", src, src)
	}
	*b = data[0] == 1
	return nil
}

// Value implements [driver.Valuer].
func (b Bit) Value() (driver.Value, error) {
	if b {
		return []byte{1}, nil
	}
	return []byte{0}, nil
}
