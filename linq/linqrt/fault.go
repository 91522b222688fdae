package linqrt

import (
	"context"
	"errors"
	"regexp"
	"strings"
)

// A fault is what a driver's error means.
type fault uint8

const (
	faultFinal      fault = iota
	faultConflict         // another transaction was in the way
	faultStale            // the prepared statement no longer fits the schema, and did not run
	faultSuspect          // the prepared statement may be the cause
	faultDuplicate        // a unique index refused the row
	faultForeignKey       // a foreign key refused the write
	faultLost             // the server has ended the connection, whatever it was doing
)

// The drivers cannot be imported, so their errors are known by method or by text.

func diagnoseSQLite(err error) fault {
	switch text := err.Error(); {
	case strings.Contains(text, "database is locked"):
		return faultConflict
	case strings.Contains(text, "UNIQUE constraint failed"):
		return faultDuplicate
	case strings.Contains(text, "FOREIGN KEY constraint failed"):
		return faultForeignKey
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
	case state == "23505":
		return faultDuplicate
	case state == "23503", state == "23001": // the second is for ON DELETE RESTRICT, from PostgreSQL 18 on
		return faultForeignKey
	case strings.HasPrefix(state, "08"), strings.HasPrefix(state, "57P"): // connection failure, shutdown
		return faultLost
	case strings.HasPrefix(state, "22"): // an argument is parsed as the type it had
		return faultSuspect
	}
	return faultFinal
}

// mysqlNumber finds the number of an error, also if a wrapper has put words before it. A user's value can only come after it.
var mysqlNumber = regexp.MustCompile(`\bError (\d+)\b`)

func diagnoseMySQL(err error) fault {
	match := mysqlNumber.FindStringSubmatch(err.Error())
	if match == nil {
		return faultFinal
	}
	switch match[1] {
	case "1213", "1020": // deadlock, record changed
		return faultConflict
	case "1615", "1243": // prepare again, unknown statement
		return faultStale
	case "1062", "1586", "1022":
		return faultDuplicate
	case "1451", "1452", "1216", "1217":
		return faultForeignKey
	case "1927", "1053", "1180": // connection killed, shutdown, error during commit
		return faultLost
	}
	return faultFinal
}
