package linqrt

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
)

// A Dialect is a kind of database engine.
type Dialect uint8

// The dialects. MySQL includes MariaDB.
const (
	SQLite Dialect = iota
	Postgres
	MySQL
)

// String returns the dialect's name as the linq:dialect directive spells it.
func (d Dialect) String() string {
	if int(d) >= len(engines) {
		return fmt.Sprintf("Dialect(%d)", d)
	}
	return engines[d].name
}

// An engine is all that differs between dialects at run time.
type engine struct {
	name             string
	numbersArguments bool   // $1 in place of ?
	defaultValue     string // makes the engine assign an auto column
	maxArguments     int
	maxBatchBytes    int
	serializable     sql.IsolationLevel
	interleaves      bool // a connection takes statements while it streams rows
	zonelessTimes    bool // the driver puts a stored wall clock in a zone of its choice
	countsNested     bool // a nested collection starts with its length, as it may be cut short
	diagnose         func(error) fault
}

var engines = [...]engine{
	SQLite: {
		name:          "sqlite",
		defaultValue:  "NULL",
		maxArguments:  32766,
		maxBatchBytes: 16 << 20,
		serializable:  sql.LevelDefault, // the only level there is
		interleaves:   true,
		diagnose:      diagnoseSQLite,
	},
	Postgres: {
		name:             "postgres",
		numbersArguments: true,
		defaultValue:     "DEFAULT",
		maxArguments:     65535,
		maxBatchBytes:    16 << 20,
		serializable:     sql.LevelSerializable,
		diagnose:         diagnosePostgres,
	},
	MySQL: {
		name:          "mysql",
		defaultValue:  "DEFAULT",
		maxArguments:  65535,
		maxBatchBytes: 512 << 10, // half of the smallest default of max_allowed_packet
		serializable:  sql.LevelSerializable,
		zonelessTimes: true,
		countsNested:  true,
		diagnose:      diagnoseMySQL,
	},
}

// A fault is what a driver's error means for trying again.
type fault uint8

const (
	faultFinal    fault = iota
	faultConflict       // another transaction was in the way
	faultStale          // the prepared statement no longer fits the schema, and did not run
	faultSuspect        // the prepared statement may be the cause
)

// The drivers cannot be imported, so their errors are known by method or by text.

func diagnoseSQLite(err error) fault {
	if strings.Contains(err.Error(), "database is locked") {
		return faultConflict
	}
	return faultFinal // SQLite itself prepares again after a schema change
}

func diagnosePostgres(err error) fault {
	var server interface{ SQLState() string }
	if !errors.As(err, &server) {
		if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
			return faultFinal
		}
		return faultSuspect // an argument is encoded for the type it had when prepared
	}
	switch state := server.SQLState(); {
	case state == "40001", state == "40P01": // serialization failure, deadlock
		return faultConflict
	case state == "0A000", state == "26000": // result type changed, statement deallocated
		return faultStale
	case state == "42883", state == "42804": // a parameter's type no longer fits
		return faultStale
	case strings.HasPrefix(state, "22"): // an argument is parsed as the type it had
		return faultSuspect
	}
	return faultFinal
}

func diagnoseMySQL(err error) fault {
	switch text := err.Error(); {
	case strings.HasPrefix(text, "Error 1213"), strings.HasPrefix(text, "Error 1020"): // deadlock, record changed
		return faultConflict
	case strings.HasPrefix(text, "Error 1615"), strings.HasPrefix(text, "Error 1243"): // prepare again, unknown statement
		return faultStale
	}
	return faultFinal
}
