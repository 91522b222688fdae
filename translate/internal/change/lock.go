package change

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// owner returns the SELECT that reads the rows to be written from their table, as its first source.
func (p planner) owner() *sqlir.Select {
	s := p.rows
	for s.From[0].Select() != nil {
		s = s.From[0].Select()
	}
	return s
}

// A locking gives the lock for each sort of table that a write reads.
type locking struct {
	written   sqlir.Lock // for the rows to be written
	sameTable sqlir.Lock // for others of their table
	others    sqlir.Lock
}

// lockedInPlace returns the rows for a write that locks its own.
func (p planner) lockedInPlace() *sqlir.Select {
	if p.dialect.Writes.Rechecks {
		return p.rows
	}
	return p.locked(locking{sameTable: sqlir.UpdateLock})
}

// lockedByKey returns the rows for a write that finds them first.
func (p planner) lockedByKey() *sqlir.Select {
	switch {
	case !p.dialect.Writes.Rechecks: // a shared lock, which the engine would take, ends in a deadlock
		return p.locked(locking{written: sqlir.UpdateLock, sameTable: sqlir.UpdateLock})
	case p.Deletes:
		return p.locked(locking{written: sqlir.UpdateLock})
	}
	return p.locked(locking{written: sqlir.ChangeLock})
}

// lockedAhead returns the rows for a SELECT that must see what a later write will.
func (p planner) lockedAhead() *sqlir.Select {
	return p.locked(locking{written: sqlir.UpdateLock, sameTable: sqlir.UpdateLock, others: sqlir.ShareLock})
}

// locked returns the rows with at least these locks.
func (p planner) locked(locks locking) *sqlir.Select {
	if p.dialect.Writes.Locks == nil {
		return p.rows
	}
	written := p.owner().From[0].Alias
	lockSource := func(source sqlir.Source) sqlir.Source {
		lock := locks.others
		if source.Alias == written {
			lock = locks.written
		} else if p.isTable(source) {
			lock = locks.sameTable
		}
		if table, ok := source.Rows.(*sqlir.Table); ok && lock > table.Lock {
			locked := *table
			locked.Lock = lock
			source.Rows = &locked
		}
		return source
	}
	var lockQuery func(sqlir.Query, sqlir.Place) sqlir.Query
	lockQuery = func(q sqlir.Query, place sqlir.Place) sqlir.Query {
		q = sqlir.MapChildren(q, place, lockQuery)
		s, isSelect := q.(*sqlir.Select)
		if !isSelect {
			return q
		}
		next := *s
		next.From = sqlir.MapSources(s.From, lockSource)
		return s.Updated(next)
	}
	return lockQuery(p.rows, sqlir.AtRoot).(*sqlir.Select)
}
