// Package fault says what a driver's error means.
//
// The drivers cannot be imported, so an error's code is found by a method or a field
// of its type. Only if no error in the chain has one is the code sought in the
// text, since a wrapper may have flattened the error into words of its own.
package fault

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"reflect"
	"strings"
)

// A Kind is what an error means.
type Kind uint8

// The kinds.
const (
	Final      Kind = iota // none of those below
	Conflict               // another transaction was in the way
	Outdated               // a prepared statement no longer fits the schema, and did not run
	Mistyped               // that too, unless the statement is new: then it is wrong in itself
	Suspect                // a prepared statement may be the cause
	Full                   // the server can prepare no more statements
	Duplicate              // a unique index refused the row
	ForeignKey             // a foreign key refused the write
	Unanswered             // the connection or the context ended, whatever the server was doing

	NoSuchSavepoint // on MySQL
	AlreadyBegun    // on SQLite, a BEGIN inside a transaction
)

// ofTransport is the Kind of an error that did not come from the server. It is otherwise if the connection is sound.
func ofTransport(err error, otherwise Kind) Kind {
	if network, ok := errors.AsType[*net.OpError](err); ok {
		if network.Op == "dial" {
			return Final
		}
		return Unanswered
	}
	for _, cause := range []error{
		context.Canceled, context.DeadlineExceeded, io.EOF, io.ErrUnexpectedEOF, sql.ErrConnDone, driver.ErrBadConn,
	} {
		if errors.Is(err, cause) {
			return Unanswered
		}
	}
	// The drivers give these no type.
	for _, words := range []string{"invalid connection", "bad connection", "conn closed"} {
		if strings.Contains(err.Error(), words) {
			return Unanswered
		}
	}
	return otherwise
}

// fieldOf returns the named field of the first error in the tree of err that has it, and whose type has typeName.
func fieldOf(err error, typeName, name string) (field reflect.Value, ok bool) {
	if v := reflect.Indirect(reflect.ValueOf(err)); v.Kind() == reflect.Struct && v.Type().Name() == typeName {
		if field := v.FieldByName(name); field.IsValid() {
			return field, true
		}
	}
	for _, cause := range causesOf(err) {
		if field, ok := fieldOf(cause, typeName, name); ok {
			return field, true
		}
	}
	return reflect.Value{}, false
}

func causesOf(err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return joined.Unwrap()
	}
	if cause := errors.Unwrap(err); cause != nil {
		return []error{cause}
	}
	return nil
}
