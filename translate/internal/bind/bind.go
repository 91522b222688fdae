package bind

import (
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxSteps is the most nodes that one query may make the binder visit.
const maxSteps = 500_000

// oneValue is the operation of a statement that only calls a function.
const oneValue tree.Op = "Call"

// Options say what a query is bound for.
type Options struct {
	Dialect *dialect.Dialect
	PkgPath string
	Runs    bool // the query runs as it is, and is not only a part to be checked
	Terms   bool // record which Go expression each piece of SQL stands for

	// Catalog returns the real tables of a schema struct for the dialect, or nil. It may itself be nil.
	Catalog func(*tree.Schema) *dbschema.Database
	// OnTrial, if it is set, has the catalog count only for the columns that it
	// accepts, and only where assuming a plain column could give wrong results.
	OnTrial func(column string) bool
}

// A Statement is a bound query or write.
type Statement struct {
	Op     tree.Op
	Rows   *sqlir.Select // the result, or what goes with Change
	Change *sqlir.Change // of an update, a delete, a Merge or an InsertFrom
	Insert *sqlir.Insert // of any insert
	Locks  bool          // the query says ForUpdate or SkipLocked

	Selects   []UserSelect
	Recursion tree.Origin // of its last Recurse, if it has one

	Real []RealColumn // the columns of its tables that a catalog describes

	Projector tree.Expr
	InGo      []string    // the parts of the projection that run in Go
	Write     *plan.Write // so far as it does not depend on the text
	Fallback  *Statement  // of an Upsert: the insert for a row that has no key yet

	// These are set if Rows only finds the keys of the rows to change.
	ByKeys *Statement    // makes the change to the rows that have those
	Reread *sqlir.Select // gives those rows, if they are returned
}

type binder struct {
	Options
	root      tree.Expr
	real      []RealColumn
	zeros     map[*tree.Type]value // see sharedZero
	selects   []UserSelect
	recursion tree.Origin
	locks     bool
	inFilter  bool
	findings  finding.List
	sources   []*source // by their serial numbers, from 1
	steps     int
}

// Query binds q, the model of a whole query. The statement is nil if there is
// none to make, and is of no use if a finding blocks.
func Query(q tree.Expr, opts Options) (*Statement, finding.List) {
	b := &binder{Options: opts, root: q}
	stmt := b.statement(q)
	if stmt != nil {
		stmt.Real = b.real
		stmt.Locks = b.locks
		stmt.Selects = b.selects
		stmt.Recursion = b.recursion
	}
	return stmt, b.findings
}

func (b *binder) statement(e tree.Expr) *Statement {
	if q, ok := e.(*tree.Query); ok && isEnded(q) {
		return b.ended(q)
	}
	if e.Info().Type.IsQuery() {
		return b.read(tree.ToSlice, b.query(e, nil), e)
	}
	if call, ok := e.(*tree.Call); ok && trees.HasSQL(call.Fun) {
		value := &scalar{t: call.Type, sql: b.raw(b.expr(e, nil), e)}
		return b.read(oneValue, &relation{draft: new(draft), row: value}, e)
	}
	b.require(b.expr(e, nil), e)
	b.reportf(e, finding.Unsupported, "this call ends a query, but no operator gives it a meaning")
	return nil
}

func (b *binder) ended(q *tree.Query) *Statement {
	end := lastClause(q)
	if end.Op.Writes() {
		return b.write(q)
	}
	switch end.Op {
	case tree.ToSlice:
		return b.read(end.Op, b.query(beforeLast(q), nil), q)
	case tree.Together:
		return b.read(end.Op, b.together(b.query(beforeLast(q), nil), end), q)
	case tree.First, tree.Last:
		return b.read(tree.First, b.first(b.query(beforeLast(q), nil), end), q)
	}
	return b.read(end.Op, &relation{draft: new(draft), row: b.expr(q, nil)}, q)
}

// read finishes r as a statement that gives its rows.
func (b *binder) read(op tree.Op, r *relation, at tree.Expr) *Statement {
	if r.order.matters && !r.draft.paging.IsLimited() {
		r.draft.paging.Order = b.sortKeys(r)
	}
	out := &Statement{Op: op}
	out.Projector = b.project(r.row, at, r.draft.fetch, &out.InGo)
	out.Rows = r.draft.freeze()
	return out
}

// isEnded reports whether the last clause of q turns its rows into a result.
func isEnded(q *tree.Query) bool { return len(q.Clauses) > 0 && lastClause(q).Op.Ends() }

func lastClause(q *tree.Query) *tree.Clause { return &q.Clauses[len(q.Clauses)-1] }

// beforeLast returns q without its last clause.
func beforeLast(q *tree.Query) tree.Expr { return prefix(q, len(q.Clauses)-1) }

// prefix returns q with only its first n clauses.
func prefix(q *tree.Query, n int) tree.Expr {
	if n == 0 {
		return q.Source
	}
	return &tree.Query{Meta: q.Clauses[n-1].Meta, Source: q.Source, Clauses: q.Clauses[:n:n]}
}

// A place is a node or clause that a finding can be about.
type place interface{ Info() *tree.Meta }

func (b *binder) reportf(at place, code finding.Code, format string, args ...any) {
	b.findings.Addf(at.Info().Origin, code, format, args...)
}

// warnf is reportf for code that an earlier release accepted, and whose result may have
// been right. Its SQL is still generated, unless the query has a catalog, which that release did not know.
func (b *binder) warnf(at place, code finding.Code, format string, args ...any) {
	f := finding.At(at.Info().Origin, code, format, args...)
	f.Warns = b.real == nil
	b.findings.Add(f)
}

// attempt runs f and returns the findings that it gave, without reporting them.
func (b *binder) attempt(f func()) finding.List {
	outer := b.findings
	b.findings = nil
	f()
	found := b.findings
	b.findings = outer
	return found
}

// step counts one visit of a node. Values are shared, so a small query can take very many.
func (b *binder) step() {
	b.steps++
	if b.steps > maxSteps {
		panic(sqlir.TooLarge{})
	}
}
