package linqrt

import (
	"errors"
	"slices"
)

// This file has the steps that stand in for the clauses which MySQL lacks. They run in a transaction.

// sendAlone inserts one row.
func (x *insertion[T]) sendAlone(db *DB, tuple []any) error {
	if !x.rereads {
		return x.unlessTaken(db, tuple, x.sendTogether(db, tuple, 1))
	}
	result, err := x.statement(db, tuple, 1).exec(x.ctx)
	if err != nil {
		return x.unlessTaken(db, tuple, err)
	}
	reread := x.selectBy(x.Key, db, tuple)
	if reread == nil {
		reread = x.selectBy(x.Primary, db, tuple)
	}
	if reread == nil && x.Auto != "" {
		id, err := result.LastInsertId()
		if err != nil {
			return db.wrap(x.ctx, x.Query, err)
		}
		reread = new(db.Statement(x.Query)).Write(x.Select + x.Auto + " = ").Bind(id)
	}
	if reread == nil {
		return &runError{query: x.Query, err: errNoKeyToReread}
	}
	stored, err := One(x.ctx, reread, x.Width, x.Read)
	x.returned = append(x.returned, stored)
	return err
}

var errNoKeyToReread = errors.New("MySQL returns no inserted row, and this one has no key to read it by; " +
	"give it its key in Go, or give the table an auto column")

// selectBy returns the SELECT of the row that has a key of a tuple, or nil if the tuple does not tell that.
func (x *insertion[T]) selectBy(key []int, db *DB, tuple []any) *Statement {
	isUnknown := func(i int) bool { return tuple[i] == nil || isLeftOut(tuple[i]) }
	if key == nil || slices.ContainsFunc(key, isUnknown) {
		return nil
	}
	s := new(db.Statement(x.Query))
	var started bool
	for _, i := range key {
		s.Separate(&started, x.Select, " AND ").Write(x.Columns[i] + " = ").Bind(tuple[i])
	}
	return s.Write(" LOCK IN SHARE MODE") // a plain read would see the transaction's snapshot
}

// unlessTaken returns err, with which a tuple was inserted, unless it says that the key
// is taken and such rows are passed over. A duplicate in another index stays an error.
func (x *insertion[T]) unlessTaken(db *DB, tuple []any, err error) error {
	holder := x.selectBy(x.Key, db, tuple)
	if !x.SkipsTaken || !isDuplicate(err) || holder == nil {
		return err
	}
	found, findErr := First(x.ctx, holder, x.Width, func(*Row) bool { return true })
	if findErr != nil || found != nil {
		return findErr
	}
	return err
}
