package linqrt

import (
	"context"
	"database/sql"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
)

// An Insert is the pieces of an INSERT whose text depends on its rows.
type Insert[T any] struct {
	Query   string               // the name of the query function
	Into    string               // the statement up to its list of columns
	Columns []string             // as SQL spells them
	Values  string               // what precedes the first tuple
	Args    func([]any, T) []any // appends an argument for each column

	Conflict func(*Statement) // appends what is done with a row whose key is taken; it may be nil
	Key      []int            // indexes in Columns of the key; nil if the tuple does not have all of it
	Changes  bool             // Conflict changes that row
	OneByOne bool             // and its key, so that a later tuple may meet it under the new one

	Returning string // the clause that returns the rows, or ""
	Width     int    // its number of columns
	Read      func(*Row) T

	// These are for MySQL.
	Select     string // selects what Returning returns, up to and including WHERE
	Primary    []int  // as Key, for the primary key if that is another
	Auto       string // the column that the engine numbers, or ""
	SkipsTaken bool   // a row whose key is taken is passed over, which it has no clause for
}

// A leftOut stands for the argument of a column that is left to the database.
type leftOut uint8

const (
	byDefault leftOut = iota
	byNumbering
)

// OrDefault returns encoded, unless the field v is zero. Then its column gets its default.
func OrDefault[T any](v T, encoded any) any { return orLeftOut(v, encoded, byDefault) }

// OrNumbered is [OrDefault] for an auto column.
func OrNumbered[T any](v T, encoded any) any { return orLeftOut(v, encoded, byNumbering) }

func orLeftOut[T any](v T, encoded any, how leftOut) any {
	if IsZero(v) {
		return how
	}
	return encoded
}

// IsZero reports whether v is the zero value of its type, or the zero time in any zone.
func IsZero[T any](v T) bool {
	if t, ok := any(v).(time.Time); ok {
		return t.IsZero()
	}
	return reflect.ValueOf(&v).Elem().IsZero()
}

// InsertRows runs in for all of the rows or none, and returns what it returns.
// It is one statement if the engine can take that, and else several in a transaction.
func InsertRows[T any](ctx context.Context, db *DB, in Insert[T], rows []T) ([]T, error) {
	x := &insertion[T]{Insert: in, ctx: ctx, engine: db.engine}
	return x.run(db, rows)
}

func (x *insertion[T]) run(db *DB, rows []T) ([]T, error) {
	if len(rows) == 0 {
		return nil, nil
	}
	if x.Returning != "" {
		canReturn, err := db.returnsInserted(x.ctx, x.Query)
		if err != nil {
			return nil, err
		}
		x.rereads = !canReturn
	}
	b := &batcher{
		engine: db.engine, query: x.Query, columns: len(x.Columns), total: len(rows),
		appendRow: func(args []any, i int) []any { return x.Args(args, rows[i]) },
		fit:       x.fit, send: x.send, reserved: x.conflictArgs(db), takesSteps: x.rereads || x.SkipsTaken,
	}
	if x.Conflict == nil && x.Returning == "" {
		b.copying = func() *copying { return copyingOmitted(x.engine, x.Into, x.Columns, x.Values, b.total, b.appendRow) }
	}
	if err := b.run(x.ctx, db); err != nil {
		return nil, err
	}
	return x.returned, nil
}

// InsertOne is [InsertRows] for one row.
func InsertOne[T any](ctx context.Context, db *DB, in Insert[T], row T) (stored T, err error) {
	x := &insertion[T]{Insert: in, ctx: ctx, engine: db.engine, mustHit: true}
	returned, err := x.run(db, []T{row})
	switch {
	case err != nil, db.queue != nil:
		return stored, err
	case len(returned) == 0:
		return stored, &runError{query: in.Query, err: sql.ErrNoRows}
	}
	return returned[0], nil
}

// InsertCounted is [InsertRows] where only the number of rows is wanted.
func InsertCounted[T any](ctx context.Context, db *DB, in Insert[T], rows []T) (int, error) {
	if _, err := InsertRows(ctx, db, in, rows); err != nil {
		return 0, err
	}
	return len(rows), nil
}

// An insertion is one run of an Insert.
type insertion[T any] struct {
	Insert[T]
	ctx      context.Context
	engine   *engine
	rereads  bool // the engine returns no rows, so each is inserted and then read
	mustHit  bool // as for a Statement
	returned []T
}

func (x *insertion[T]) conflictArgs(db *DB) int {
	s := db.Statement(x.Query)
	if x.Conflict != nil {
		x.Conflict(&s)
	}
	return len(s.args)
}

func (x *insertion[T]) tuple(args []any, row int) []any {
	return args[row*len(x.Columns):][:len(x.Columns)]
}

// omits reports whether the column of arg is left out of the statement.
func (x *insertion[T]) omits(arg any) bool { return !x.engine.hasDefaultWord && arg == any(byDefault) }

// fit is batcher.fit.
func (x *insertion[T]) fit(args []any, rows int) int {
	first := x.tuple(args, 0)
	hasColumn := slices.ContainsFunc(first, func(arg any) bool { return !x.omits(arg) })
	needsDistinctKeys := x.engine.changesRowOnce && x.Changes
	if !hasColumn || needsDistinctKeys && (x.OneByOne || x.Key == nil) {
		return 1
	}
	keys := map[string]bool{}
	for row := range rows {
		tuple := x.tuple(args, row)
		if !slices.EqualFunc(first, tuple, func(a, b any) bool { return x.omits(a) == x.omits(b) }) {
			return row
		}
		if !needsDistinctKeys {
			continue
		}
		key, canRepeat := x.keyText(tuple)
		if canRepeat && keys[key] {
			return row
		}
		keys[key] = true
	}
	return rows
}

// keyText returns text that is the same for two tuples with one key. It fails if no other tuple can have that key.
func (x *insertion[T]) keyText(tuple []any) (text string, canRepeat bool) {
	for _, i := range x.Key {
		if tuple[i] == nil || tuple[i] == any(byNumbering) {
			return "", false
		}
		text += fmt.Sprintf("%q", textOf(tuple[i]))
	}
	return text, true
}

// send is batcher.send.
func (x *insertion[T]) send(db *DB, args []any, first, rows int) error {
	if first == 0 { // this may be a second attempt
		x.returned = nil
	}
	if !x.rereads {
		err := x.sendTogether(db, args, rows)
		if !x.SkipsTaken || !isDuplicate(err) { // after that, MySQL undoes the statement and goes on
			return err
		}
		if rows == 1 {
			return x.unlessTaken(db, args, err)
		}
	}
	for row := range rows {
		if err := x.sendAlone(db, x.tuple(args, row)); err != nil {
			return err
		}
	}
	return nil
}

func (x *insertion[T]) sendTogether(db *DB, args []any, rows int) error {
	s := x.statement(db, args, rows)
	if x.Returning == "" {
		_, err := s.exec(x.ctx)
		return err
	}
	returned, err := Slice(x.ctx, s.Write(x.Returning), x.Width, x.Read)
	x.returned = append(x.returned, returned...)
	return err
}

// statement returns the INSERT for some rows, without what it returns.
func (x *insertion[T]) statement(db *DB, args []any, rows int) *Statement {
	s := new(db.Statement(x.Query)).Write(x.Into)
	s.writes = true
	s.mustHit = x.mustHit
	var columns []string
	for i, name := range x.Columns {
		if !x.omits(args[i]) {
			columns = append(columns, name)
		}
	}
	if columns == nil && !x.engine.hasDefaultWord {
		return s.Write(" DEFAULT VALUES")
	}
	s.Write(" (" + strings.Join(columns, ", ") + ")" + x.Values)
	var hasTuple bool
	for row := range rows {
		x.writeTuple(s.Separate(&hasTuple, "(", ", ("), x.tuple(args, row))
		s.unprepared = s.unprepared || !leaveOutAlike(x.tuple(args, 0), x.tuple(args, row))
	}
	s.unprepared = s.unprepared || !staysPrepared(rows)
	if x.Conflict != nil {
		x.Conflict(s)
	}
	return s
}

func isLeftOut(arg any) bool {
	_, is := arg.(leftOut)
	return is
}

// leaveOutAlike reports whether two tuples leave the same columns to the database.
func leaveOutAlike(a, b []any) bool {
	return slices.EqualFunc(a, b, func(x, y any) bool { return isLeftOut(x) == isLeftOut(y) })
}

func (x *insertion[T]) writeTuple(s *Statement, tuple []any) {
	var hasValue bool
	for _, arg := range tuple {
		switch {
		case x.omits(arg):
		case isLeftOut(arg):
			s.Separate(&hasValue, "", ", ").Write(x.engine.defaultValue)
		default:
			s.Separate(&hasValue, "", ", ").Bind(arg)
		}
	}
	s.Write(")")
}
