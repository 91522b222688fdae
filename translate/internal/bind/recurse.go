package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// reachedRows are the rows that a recursion has reached, as its step reads them.
type reachedRows struct {
	columns []*sqlir.Column
	origins []storedColumn // for each of columns; zero if it has values from elsewhere
}

func (r *reachedRows) relation() sqlir.Relation { return &sqlir.Reached{Columns: r.columns} }

// A storedColumn names a column of a table.
type storedColumn struct {
	table sqlir.TableName
	name  string
}

// A recursion is a seed that is lined up with a step.
type recursion struct {
	*pairing
	rows    *relation
	origins []storedColumn
}

// recurse binds Recurse. The columns must suit what the step gives, and that depends on the
// columns which it reads. So it starts from those of the seed, and binds the step until they settle.
func (b *binder) recurse(seed *relation, c *tree.Clause, env *env) *relation {
	if seed.draft.lock() != sqlir.NoLock {
		b.reportf(c, finding.Unsupported, cannotLockRecursion)
	}
	b.recursion = c.Origin
	b.findings = append(b.findings, seed.problem...)
	var latest *recursion
	b.attempt(func() { latest = b.lineUp(seed, b.wrap(seed), c) })
	for {
		b.step()
		var next *recursion
		found := b.attempt(func() { next = b.lineUp(seed, b.stepFrom(latest, c, env), c) })
		if found.Blocks() || next.hasColumnsOf(latest) {
			b.findings = append(b.findings, found...)
			next.rows.identity = leaves(next.rows.row)
			return next.rows
		}
		latest = next
	}
}

const cannotLockRecursion = "the rows of Recurse cannot be locked; lock those of a table, under a Where that looks their keys up with Contains"

// stepFrom binds the step of a recursion on the rows that it has reached.
func (b *binder) stepFrom(r *recursion, c *tree.Clause, env *env) *relation {
	reached := r.result
	reached.rows = &reachedRows{columns: r.set.columns, origins: r.origins}
	rows := b.relationOf(b.apply(c.Args[0], env, r.rows.row), bodyOf(c.Args[0]))
	s := b.newSource(rows.draft)
	step := b.seenThrough(s, rows)
	step.draft = &draft{from: []*source{reached, s}}
	return step
}

func (b *binder) lineUp(seed, step *relation, c *tree.Clause) *recursion {
	seed = b.wrap(seed)
	b.canonical(step.row, c) // this reports what cannot be compared
	r := &recursion{pairing: b.pair(seed, sqlir.Recursion, step, c)}
	r.unify = r.unifyColumns
	r.blanksNil = true
	r.rows = r.relation(r.value("value", seed.row, step.row))
	return r
}

// unifyColumns returns a column of the seed and that of the step, in one type that holds all their values.
func (r *recursion) unifyColumns(seed, step sqlir.Expr) (sqlir.Expr, sqlir.Expr) {
	origin := r.set.left.originOf(seed)
	if origin != (storedColumn{}) && origin == r.set.right.originOf(step) {
		r.origins = append(r.origins, origin)
		return r.asKey(seed, r.at), r.asKey(step, r.at)
	}
	r.origins = append(r.origins, storedColumn{})
	if !dialect.CanCarry(seed) || !dialect.CanCarry(step) {
		r.reportf(r.at, finding.Dialect, "on %s Recurse cannot tell the SQL type of a Valuer, a slice or JSON, unless the seed and the step "+
			"take it from one column; start from the rows of that table, or keep only their keys and join afterwards", r.Dialect.Name)
		return seed, seed
	}
	isAlike := dialect.HeldAlike(seed, step)
	seed, step = r.Dialect.Carried(seed, step)
	if why := r.Dialect.WhyNoKey(seed); why != "" && !isAlike { // a row could come twice, in two forms
		r.reportf(r.at, finding.Dialect, cannotCompare, r.Dialect.Name, why)
	}
	return seed, step
}

func (r *recursion) hasColumnsOf(other *recursion) bool {
	same := func(a, b *sqlir.Column) bool {
		return a.Name == b.Name && a.Traits == b.Traits && dialect.HeldAlike(sqlir.Null(a.Type), sqlir.Null(b.Type))
	}
	return slices.EqualFunc(r.set.columns, other.set.columns, same) && slices.Equal(r.origins, other.origins)
}

// originOf returns the column of a table that e, an expression of d, only passes on. It is zero if there is none.
func (d *draft) originOf(e sqlir.Expr) storedColumn {
	i := slices.IndexFunc(d.from, func(s *source) bool { return s.has(e) })
	if i < 0 {
		return storedColumn{}
	}
	column := e.(*sqlir.Ref).Column
	switch rows := d.from[i].rows.(type) {
	case *tableDraft:
		return storedColumn{table: rows.name, name: column.Name}
	case *reachedRows:
		return rows.origins[slices.Index(rows.columns, column)]
	case *draft:
		return rows.originOf(rows.columns.ValueOf(column))
	case *setDraft:
		return rows.originOf(column)
	}
	return storedColumn{}
}

// originOf returns the column of a table that both sides of s pass on in one of its columns. It is zero if there is none.
func (s *setDraft) originOf(column *sqlir.Column) storedColumn {
	i := slices.Index(s.columns, column)
	originIn := func(side *draft) storedColumn { return side.originOf(side.columns.Outputs()[i].Value) }
	if origin := originIn(s.left); origin == originIn(s.right) {
		return origin
	}
	return storedColumn{}
}
