package linqrt

import (
	"context"
	"errors"
	"slices"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// errInterrupted is what a hook is told if a run does not return.
var errInterrupted = errors.New("interrupted by a panic or by runtime.Goexit")

// An execution is one run of a statement, and what it holds until it ends.
type execution struct {
	db      *DB
	query   string
	request driver.Request
	stream  stream
	done    func(error)
}

// begin tells the hook of s. It must be followed by end.
func (x *execution) begin(ctx context.Context, s *Statement) {
	text := s.sql()
	unprepared := s.unprepared || s.db.guessesSingleUse && hasSeveralSelects(text)
	*x = execution{db: s.db, query: s.query, request: driver.Request{SQL: text, Args: s.args, Writes: s.writes, Unprepared: unprepared}}
	if hook := x.db.hook; hook != nil && !s.isProbe {
		x.done = hook(ctx, Event{Query: x.query, SQL: text, Args: slices.Clone(s.args)})
	}
}

// enter checks that the connection can take the statement now.
func (x *execution) enter(use rowsUse) (err error) {
	var inUse bool
	x.stream, inUse, err = x.db.enter(x.query, x.request.SQL, use)
	x.request.Unprepared = x.request.Unprepared || inUse
	return err
}

// end gives back what x holds, and returns err as the caller is to see it.
func (x *execution) end(ctx context.Context, err error) error {
	x.stream.leave()
	if err != nil {
		err = x.db.wrap(ctx, x.query, err)
	}
	if x.done != nil {
		x.done(err)
	}
	return err
}
