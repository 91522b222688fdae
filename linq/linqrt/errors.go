package linqrt

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
)

// A condition is one of the errors of package linq, by its text. That package is not imported.
type condition string

const (
	duplicate     condition = "duplicate key"
	foreignKey    condition = "foreign key violation"
	commitUnknown condition = "the outcome of the commit is unknown"
)

// A runError names the query that an error belongs to.
type runError struct {
	query     string
	err       error
	fault     fault
	condition condition
	transient bool // the whole transaction may succeed if it runs again
}

func (e *runError) Error() string {
	if e.condition == commitUnknown { // the driver's own words would not say so
		return "linq: " + e.query + ": " + string(commitUnknown) + ": " + e.err.Error()
	}
	return "linq: " + e.query + ": " + e.err.Error()
}

func (e *runError) Unwrap() error { return e.err }

// Is lets [errors.Is] know linq.ErrDuplicate and its kin.
func (e *runError) Is(target error) bool {
	sentinel, ok := target.(interface{ LinqCondition() string })
	return ok && sentinel.LinqCondition() == string(e.condition)
}

var conditions = map[fault]condition{faultDuplicate: duplicate, faultForeignKey: foreignKey}

// wrap makes an error of the driver the error of a query.
func (db *DB) wrap(ctx context.Context, query string, err error) *runError {
	fault := db.engine.diagnose(err)
	err = explainUnreadable(err)
	if cause := ctx.Err(); cause != nil && !errors.Is(err, cause) {
		err = fmt.Errorf("%w: %w", cause, err) // drivers often report only what cancelling broke
	}
	return &runError{query: query, err: err, fault: fault, condition: conditions[fault], transient: fault == faultConflict}
}

// faultOf returns the fault of a statement's error.
func faultOf(err error) fault {
	if failure, ok := errors.AsType[*runError](err); ok {
		return failure.fault
	}
	return faultFinal
}

// whileCommitting marks err, with which a commit failed, unless the server has said that it did not commit.
func (db *DB) whileCommitting(err error) error {
	failure, ok := errors.AsType[*runError](err)
	if ok && db.engine.isRemote && (failure.fault == faultLost || isCutOff(failure.err)) {
		failure.condition = commitUnknown
	}
	return err
}

// isCutOff reports whether err says that the answer to a request never came.
func isCutOff(err error) bool {
	if network, ok := errors.AsType[*net.OpError](err); ok {
		return network.Op != "dial"
	}
	for _, cause := range []error{context.Canceled, context.DeadlineExceeded, io.EOF, io.ErrUnexpectedEOF, sql.ErrConnDone} {
		if errors.Is(err, cause) {
			return true
		}
	}
	text := err.Error()
	return strings.Contains(text, "invalid connection") || strings.Contains(text, "bad connection") || strings.Contains(text, "conn closed")
}
