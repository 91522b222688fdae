package inline

import (
	"fmt"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// The values in this file are the queries that draw on the database. A query on
// rows in memory is plain code.

// A table is a table of the schema, or stands for a query that comes from elsewhere.
type table struct{ node *tree.Table }

func (t *table) meta() tree.Meta { return t.node.Meta }

// unknownTable stands for a query that could be anything. The name is for previews.
func unknownTable(meta tree.Meta, name string) *table {
	return &table{&tree.Table{Meta: meta, Name: mapping.SnakeCase(name), Unknown: true}}
}

// An operation is an operator that host code has applied. Its functions are not yet reduced.
type operation struct {
	header
	usage
	operator *tree.Func
	args     []value // the first is the source
	spread   bool
}

func (o *operation) op() tree.Op { return trees.OpOfFunc(o.operator) }

// An optional is an operation that applies only if its guard holds.
type optional struct {
	usage
	guard     tree.Guard
	operation *operation
}

func (o *optional) meta() tree.Meta { return o.operation.info }

// A repeat is a query that a loop has added filters and orderings to. See [carry].
type repeat struct {
	header
	usage
	source   value
	loop     *tree.Loop
	steps    []*tree.Optional // with their lambdas reduced
	closures []*closure       // those that the steps were reduced from
}

// A snapshot is a query that a loop adds to, as the loop's body read it at one point.
type snapshot struct {
	header
	carry   *carry
	version int
}

// A subquery is a query that row code has built, or has brought to its end. Its functions are reduced.
type subquery struct{ expr tree.Expr }

func (q *subquery) meta() tree.Meta { return *q.expr.Info() }

// A builtQuery is a query that host code has made, and that may end up with no use.
type builtQuery interface {
	value
	isUsed() bool
	setUsed(bool)
}

// usage says whether a query has run, or has become a part of another.
type usage struct{ used bool }

func (u *usage) isUsed() bool      { return u.used }
func (u *usage) setUsed(used bool) { u.used = used }

func markUsed(v value) {
	if q, ok := v.(builtQuery); ok {
		q.setUsed(true)
	}
}

// isOnDatabase reports whether v itself is the schema, or a query that draws on it.
func isOnDatabase(v value) bool {
	switch v := v.(type) {
	case *database, *table, *operation, *optional, *repeat, *snapshot, *subquery:
		return true
	case *choice:
		return v.onDatabase
	}
	return false
}

// assembleQuery is [assemble] for the values of this file.
func assembleQuery(v value, part func(value) tree.Expr) tree.Expr {
	switch v := v.(type) {
	case *table:
		return v.node
	case *subquery:
		return v.expr
	case *operation:
		return v.call(part)
	case *optional:
		return &tree.Optional{Meta: v.meta(), Guard: v.guard, Call: v.operation.call(part)}
	case *repeat:
		return &tree.Repeat{Meta: v.info, Source: part(v.source), Loop: v.loop, Steps: v.steps}
	case *snapshot: // its steps are not all known until the loop ends
		whole := v.carry.repeat
		return &tree.Repeat{Meta: v.info, Source: part(whole.source), Loop: whole.loop}
	}
	panic(fmt.Sprintf("inline: no node for a value of kind %T", v))
}

func (o *operation) call(part func(value) tree.Expr) *tree.Call {
	return &tree.Call{Meta: o.info, Fun: o.operator, Args: mapValues(o.args, part), Spread: o.spread}
}
