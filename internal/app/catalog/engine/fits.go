package engine

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
)

// The classes of fields that each sort of column can fill.
var (
	fitsBool    = []mapping.Class{mapping.Bool}
	fitsInteger = []mapping.Class{mapping.Int, mapping.Float, mapping.Bool}
	fitsFloat   = []mapping.Class{mapping.Float}
	fitsDecimal = []mapping.Class{mapping.Float, mapping.Text}
	fitsNumeric = []mapping.Class{mapping.Float, mapping.Int, mapping.Text} // a decimal that may be whole
	fitsText    = []mapping.Class{mapping.Text, mapping.Bytes}
	fitsBytes   = []mapping.Class{mapping.Bytes, mapping.Text}
	fitsTime    = []mapping.Class{mapping.Time}
)

// Fitting returns the classes of fields that a column can be read into, the best first. It is nil if all can.
func Fitting(dialect string, c *dbschema.Column) []mapping.Class {
	spelling := c.Type
	if c.Base != "" {
		spelling = c.Base
	}
	base := strings.FieldsFunc(spelling+" ?", func(r rune) bool { return r == ' ' || r == '(' })[0]
	switch {
	case dialect == SQLite:
		return sqliteFits(spelling)
	case dialect == MySQL:
		return mysqlFits(base, spelling)
	case strings.HasSuffix(spelling, "[]"):
		return fitsText
	}
	return postgresFits(base, spelling)
}

func postgresFits(base, numeric string) []mapping.Class {
	switch base {
	case "boolean":
		return fitsBool
	case "smallint", "integer", "bigint", "oid":
		return fitsInteger
	case "real", "double":
		return fitsFloat
	case "numeric":
		return decimalFits(numeric)
	case "bytea":
		return fitsBytes
	case "date", "timestamp":
		return fitsTime
	}
	return fitsText // the driver hands every other type over as text
}

// decimalFits takes a type such as numeric(10,2).
func decimalFits(spelling string) []mapping.Class {
	if _, scale, ok := strings.Cut(spelling, ","); ok && !strings.HasPrefix(strings.TrimSpace(scale), "0") {
		return fitsDecimal
	}
	return fitsNumeric
}

func mysqlFits(base, spelling string) []mapping.Class {
	switch base {
	case "tinyint", "smallint", "mediumint", "int", "bigint", "year":
		return fitsInteger
	case "float", "double":
		return fitsFloat
	case "decimal":
		return decimalFits(spelling)
	case "date", "datetime", "timestamp":
		return fitsTime
	case "bit":
		return []mapping.Class{mapping.Bool, mapping.Bytes}
	case "binary", "varbinary", "tinyblob", "blob", "mediumblob", "longblob":
		return fitsBytes
	}
	return fitsText
}

// sqliteFits goes by what a type's name says of its values. Under a name that
// says nothing, such as UUID or none at all, SQLite stores anything.
func sqliteFits(declared string) []mapping.Class {
	base, _, _ := strings.Cut(strings.ToUpper(declared), "(")
	switch strings.TrimSpace(base) {
	case "BOOLEAN":
		return []mapping.Class{mapping.Bool, mapping.Int}
	case "DATE", "DATETIME", "TIMESTAMP":
		return fitsTime
	case "DECIMAL", "NUMERIC":
		return decimalFits(declared)
	case "BLOB":
		return fitsBytes
	case "POINT", "INTERVAL": // integers only by the accident of their spelling
		return nil
	}
	switch affinity(declared) {
	case "INT":
		return fitsInteger
	case "TEXT":
		return []mapping.Class{mapping.Text, mapping.Bytes, mapping.Time}
	case "REAL":
		return fitsFloat
	}
	return nil
}
