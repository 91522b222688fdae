package fault

import (
	"errors"
	"fmt"
	"strings"
)

// OfSQLite returns the Kind of an error of SQLite, which itself prepares a statement again after a schema change.
func OfSQLite(err error) Kind {
	const (
		general    = 1
		busy       = 5
		locked     = 6 // by another connection to a shared cache
		interrupt  = 9
		foreignKey = 787
		primaryKey = 1555
		byTrigger  = 1811
		unique     = 2067
		rowID      = 2579
	)
	code, ok := sqliteCode(err)
	primary := code & 0xff
	switch {
	case !ok:
		return ofSQLiteText(err)
	case primary == busy, primary == locked:
		return Conflict
	case primary == interrupt:
		return Unanswered
	case code == primaryKey, code == unique, code == rowID:
		return Duplicate
	case code == foreignKey, code == byTrigger && ofSQLiteText(err) == ForeignKey: // RESTRICT is a trigger
		return ForeignKey
	case primary == general && ofSQLiteText(err) == AlreadyBegun:
		return AlreadyBegun
	}
	return Final
}

// sqliteCode returns the extended result code, which modernc's errors have as a method, and mattn's as a field.
func sqliteCode(err error) (code int64, ok bool) {
	var coded interface{ Code() int }
	if errors.As(err, &coded) && strings.Contains(fmt.Sprintf("%T", coded), "sqlite") { // a wrapper may have codes of its own
		return int64(coded.Code()), true
	}
	if field, ok := fieldOf(err, "Error", "ExtendedCode"); ok && field.CanInt() {
		return field.Int(), true
	}
	return 0, false
}

func ofSQLiteText(err error) Kind {
	switch text := err.Error(); {
	case strings.Contains(text, "database is locked"), strings.Contains(text, "database table is locked"):
		return Conflict
	case strings.Contains(text, "UNIQUE constraint failed"):
		return Duplicate
	case strings.Contains(text, "FOREIGN KEY constraint failed"):
		return ForeignKey
	case strings.Contains(text, "cannot start a transaction within a transaction"):
		return AlreadyBegun
	}
	return ofTransport(err, Final)
}
