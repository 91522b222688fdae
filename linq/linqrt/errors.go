package linqrt

import (
	"context"
	"errors"
	"fmt"

	"github.com/linqvet/linqvet/linq/internal/driver"
	"github.com/linqvet/linqvet/linq/internal/fault"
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
	fault     fault.Kind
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

var conditions = map[fault.Kind]condition{fault.Duplicate: duplicate, fault.ForeignKey: foreignKey}

// wrap makes an error of the driver the error of a query.
func (db *DB) wrap(ctx context.Context, query string, err error) *runError {
	kind := db.engine.Diagnose(err)
	_, isStale := errors.AsType[driver.StaleError](err)
	err = explainUnreadable(err)
	if cause := ctx.Err(); cause != nil && !errors.Is(err, cause) {
		err = fmt.Errorf("%w: %w", cause, err) // drivers often report only what cancelling broke
	}
	return &runError{query: query, err: err, fault: kind, condition: conditions[kind], transient: isStale || kind == fault.Conflict}
}

// isDuplicate reports whether a unique index has refused a statement.
func isDuplicate(err error) bool {
	failure, ok := errors.AsType[*runError](err)
	return ok && failure.fault == fault.Duplicate
}

// whileCommitting marks err, with which a commit failed, unless it is known that nothing was committed.
// Even SQLite's drivers may report the end of the context for a statement that has run.
func whileCommitting(err error) error {
	failure, ok := errors.AsType[*runError](err)
	if _, isUnsent := errors.AsType[driver.UnsentError](err); !ok || isUnsent {
		return err
	}
	if failure.fault == fault.Unanswered || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		failure.condition = commitUnknown
	}
	return err
}
