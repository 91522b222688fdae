package linqrt

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strconv"
)

// A Statement is the SQL and the arguments of one run. It is not safe for concurrent use.
type Statement struct {
	db    *DB
	query string
	text  string // a static statement
	built []byte // a dynamic one
	args  []any
	err   error // returned in place of running

	unprepared bool
	writes     bool
	mustHit    bool // it is an error if it affects no row
	isProbe    bool // it only asks about the connection, so hooks do not see it

	keysEnd, keysEndArg int // where the placeholders for [FoundKey] end, in built and in args
}

// Statement returns an empty statement of the named query function.
func (db *DB) Statement(query string) Statement { return Statement{db: db, query: query} }

// Set makes s a static statement, whose text has its placeholders already.
func (s *Statement) Set(sql string, args ...any) {
	s.text = sql
	s.built = nil
	s.args = slices.Clip(args)
}

// SingleUse says that the engine must not run s a second time from one
// preparation. It is then prepared for each run, and never cached.
func (s *Statement) SingleUse() *Statement {
	s.unprepared = true
	return s
}

// Write appends SQL text.
func (s *Statement) Write(sql string) *Statement {
	if s.built == nil {
		const typicalLength = 256
		s.built = append(make([]byte, 0, typicalLength+len(s.text)+len(sql)), s.text...)
	}
	s.built = append(s.built, sql...)
	return s
}

// WriteDistance appends the digits of what [DistanceArg] gives, where the engine takes no placeholder.
func (s *Statement) WriteDistance(rows int) *Statement { return s.Write(strconv.Itoa(distance(rows))) }

// Bind appends a placeholder for arg.
func (s *Statement) Bind(arg any) *Statement {
	if s.args == nil {
		const typicalCount = 4
		s.args = make([]any, 0, typicalCount)
	}
	s.args = append(s.args, arg)
	s.Write("")
	s.built = s.db.engine.appendPlaceholder(s.built, len(s.args))
	if _, isKey := arg.(foundKey); isKey {
		s.keysEnd = len(s.built)
		s.keysEndArg = len(s.args)
	}
	return s
}

func (e *engine) appendPlaceholder(text []byte, number int) []byte {
	if e.numbersArguments {
		return strconv.AppendInt(append(text, '$'), int64(number), 10)
	}
	return append(text, '?')
}

// Separate writes first if *started is false, and next otherwise. It sets *started.
func (s *Statement) Separate(started *bool, first, next string) *Statement {
	if *started {
		return s.Write(next)
	}
	*started = true
	return s.Write(first)
}

var (
	errNilFunction = errors.New("the query calls a nil function")
	errNoCandidate = errors.New("the function passed to linq.OneOf is none of its candidates")
)

// Which returns the index of the top-level function f among the candidates.
// If it is none of them, Which returns 0 and the run of s fails.
func (s *Statement) Which(f any, candidates ...any) int {
	code := codeOf(f)
	for i, candidate := range candidates {
		if codeOf(candidate) == code {
			return i
		}
	}
	s.refuse(errNoCandidate)
	return 0
}

func codeOf(f any) uintptr {
	if v := reflect.ValueOf(f); v.Kind() == reflect.Func {
		return v.Pointer()
	}
	return 0
}

// Among returns the index of v in allowed, where v numbers the function that a
// variable holds. If v is not there, Among returns 0 and the run of s fails.
func (s *Statement) Among(v int, allowed ...int) int {
	i := slices.Index(allowed, v)
	if i < 0 {
		s.refuse(errNilFunction)
	}
	return max(i, 0)
}

func (s *Statement) refuse(err error) {
	if s.err == nil {
		s.err = err
	}
}

// on returns s, to run on db.
func (s *Statement) on(db *DB) *Statement {
	moved := *s
	moved.db = db
	return &moved
}

// writingOn is on for a statement that changes rows.
func (s *Statement) writingOn(db *DB) *Statement {
	moved := s.on(db)
	moved.writes = true
	return moved
}

// check returns the error that keeps s from running, if there is one.
func (s *Statement) check() error {
	if err := cmp.Or(s.err, firstBad(s.args)); err != nil {
		return &runError{query: s.query, err: err}
	}
	return nil
}

func (s *Statement) sql() string {
	if s.built != nil {
		return string(s.built)
	}
	return s.text
}
