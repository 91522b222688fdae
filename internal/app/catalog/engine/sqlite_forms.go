package engine

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// A Meaning is what the values of a column of SQLite stand for.
type Meaning uint8

// The meanings.
const (
	Themselves Meaning = iota
	Times
	Booleans
)

// DeclaredMeaning returns what the name of a column's type says of its values.
func DeclaredMeaning(c *dbschema.Column) Meaning {
	switch declared := strings.ToUpper(c.Type); {
	case strings.Contains(declared, "DATE"), strings.Contains(declared, "TIME"):
		return Times
	case strings.Contains(declared, "BOOL"):
		return Booleans
	}
	return Themselves
}

// A Probe asks in which forms SQLite holds the values of a column.
type Probe struct {
	Table   *dbschema.Table
	Column  *dbschema.Column
	Meaning Meaning
	Answer
}

// An Answer is what [Sample] finds for a probe.
type Answer struct {
	Seen      []dbschema.Form // of stored values, sorted
	Charset   string          // of the database, if its rows were read and the column has one
	HasZero   bool            // the column is the rowid, and a row has 0 there
	OfDefault []dbschema.Form // of the default, if that is surely a time or a boolean
}

// Probes returns a probe for each column of the declared tables that db has. Their fields say what the columns mean.
func Probes(db *dbschema.Database, declared []plan.Table) []*Probe {
	var tables []*dbschema.Table
	byField := map[*dbschema.Column]Meaning{}
	for _, d := range declared {
		table := db.Table(d.Namespace, d.Name)
		if table == nil {
			continue
		}
		if !slices.Contains(tables, table) {
			tables = append(tables, table)
		}
		for _, field := range d.Columns {
			switch field.Class {
			case mapping.Time:
				byField[db.Column(table, field.Name)] = Times
			case mapping.Bool:
				byField[db.Column(table, field.Name)] = Booleans
			}
		}
	}
	var probes []*Probe
	for _, table := range tables {
		for _, column := range table.Columns {
			if !column.Hidden {
				probes = append(probes, &Probe{Table: table, Column: column, Meaning: cmp.Or(byField[column], DeclaredMeaning(column))})
			}
		}
	}
	return probes
}

// In returns the column of another description that has the names of the probe's, or nil. db may be nil.
func (p *Probe) In(db *dbschema.Database) *dbschema.Column {
	if table := db.Table(p.Table.Namespace, p.Table.Name); table != nil {
		return db.Column(table, p.Column.Name)
	}
	return nil
}

// Holds returns the fields Holds and Sampled of the probe's column.
func (p *Probe) Holds() (holds []dbschema.Form, sampled bool) {
	holds = p.Seen
	if holds == nil {
		holds = p.OfDefault
	}
	if isSubset(holds, p.usual()) {
		holds = nil
	}
	return holds, p.Seen != nil && (p.Meaning != Themselves || holds != nil)
}

// AgreesWith reports whether every stored value had a form that a column's Holds allows for.
func (p *Probe) AgreesWith(holds []dbschema.Form) bool {
	if len(holds) == 0 {
		holds = p.usual()
	}
	return isSubset(p.Seen, holds)
}

func isSubset(some, all []dbschema.Form) bool {
	return !slices.ContainsFunc(some, func(f dbschema.Form) bool { return !slices.Contains(all, f) })
}

// usual returns the forms that go without saying for the column.
func (p *Probe) usual() []dbschema.Form {
	switch p.Meaning {
	case Times:
		return []dbschema.Form{dbschema.TimeText}
	case Booleans:
		return []dbschema.Form{dbschema.BoolDigit}
	}
	switch affinity(p.Column.Type) {
	case "TEXT":
		return []dbschema.Form{dbschema.Text}
	case "INT":
		return []dbschema.Form{dbschema.Integer}
	case "REAL":
		return []dbschema.Form{dbschema.Real}
	case "NUM":
		return []dbschema.Form{dbschema.Integer, dbschema.Real}
	}
	return []dbschema.Form{dbschema.Blob}
}

// A value is a stored value that is not NULL.
type value struct {
	class dbschema.Form
	text  string // empty for a blob
}

// formsOf returns the sorted forms of some values.
func formsOf(values []value, meaning Meaning) []dbschema.Form {
	var forms []dbschema.Form
	hasVagueTime := false
	for _, v := range values {
		form := v.class
		switch {
		case meaning == Times && isVagueTime(v):
			hasVagueTime = true
			continue
		case meaning == Times:
			form = timeForm(v)
		case meaning == Booleans:
			form = boolForm(v)
		}
		if !slices.Contains(forms, form) {
			forms = append(forms, form)
		}
	}
	isNumber := func(f dbschema.Form) bool {
		return f == dbschema.TimeUnix || f == dbschema.TimeUnixMilli || f == dbschema.TimeJulian || f == dbschema.Integer
	}
	if hasVagueTime && !slices.ContainsFunc(forms, isNumber) {
		forms = append(forms, dbschema.TimeUnix)
	}
	slices.Sort(forms)
	return forms
}

// The bounds by which a number is taken for a time.
const (
	firstJulianDay = 1721059.5 // in the year 0
	lastJulianDay  = 5373484.5 // in the year 9999
	maxSeconds     = 1e11      // the year 5138; as milliseconds it is in 1973
	maxMillis      = 3e14      // past the year 9999; as microseconds it is in 1979
	lastSecond     = 253402300799
)

// isVagueTime reports whether v is an integer whose unit only its neighbours can tell: zero, the
// second that ends the year 9999 and often means "never", or a Julian day at noon, which is stored as an integer.
func isVagueTime(v value) bool {
	if v.class != dbschema.Integer {
		return false
	}
	n, _ := strconv.ParseFloat(v.text, 64) // SQLite wrote it
	return n == 0 || n == lastSecond || firstJulianDay <= n && n <= lastJulianDay
}

// timeSpelling has a group for the separator, for an offset, and for the zone as Go writes it.
var timeSpelling = regexp.MustCompile(`^\d{4}-\d\d-\d\d(?:([ T])\d\d:\d\d(?::\d\d(?:\.\d+)?(?:( ?(?:Z|[+-]\d\d:\d\d))|( [+-]\d{4} \S+(?: m=\S+)?))?)?)?$`)

func timeForm(v value) dbschema.Form {
	if v.class == dbschema.Text {
		return textTimeForm(v.text)
	}
	n, _ := strconv.ParseFloat(v.text, 64) // only a blob or an infinity fails, and keeps its class
	switch {
	case v.class == dbschema.Integer && math.Abs(n) < maxSeconds:
		return dbschema.TimeUnix
	case v.class == dbschema.Integer && math.Abs(n) < maxMillis:
		return dbschema.TimeUnixMilli
	case v.class == dbschema.Real && firstJulianDay <= n && n <= lastJulianDay:
		return dbschema.TimeJulian
	}
	return v.class
}

func textTimeForm(text string) dbschema.Form {
	match := timeSpelling.FindStringSubmatch(text)
	if match == nil {
		return dbschema.Text
	}
	separator := match[1]
	hasOffset := match[2] != ""
	hasGoZone := match[3] != ""
	switch {
	case separator == "":
		return dbschema.TimeDate
	case separator == "T" && hasGoZone:
		return dbschema.Text
	case separator == "T":
		return dbschema.TimeISO
	case hasGoZone:
		return dbschema.TimeGoString
	case hasOffset:
		return dbschema.TimeText
	}
	return dbschema.TimeZoneless
}

func boolForm(v value) dbschema.Form {
	switch v.text {
	case "0", "1":
		return dbschema.BoolDigit
	case "0.0", "1.0":
		if v.class == dbschema.Real {
			return dbschema.BoolDigit
		}
	case "t", "f":
		return dbschema.BoolLetter
	case "true", "false":
		return dbschema.BoolWord
	case "TRUE", "FALSE":
		return dbschema.BoolUpper
	}
	return v.class
}
