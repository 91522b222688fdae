package bind

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// An aggregateInput is the rows that an aggregate takes.
type aggregateInput struct {
	row      value
	filter   sqlir.Expr // only the rows where this holds count
	distinct bool       // and of equal ones only one

	// declare makes an argument of the aggregate a column of the rows.
	declare func(sqlir.Expr) sqlir.Expr
}

func aggregateName(op tree.Op) string { return strings.ToLower(string(op)) }

// aggregateRows binds an aggregate of all the rows of r, as a subquery.
func (b *binder) aggregateRows(r *relation, c *tree.Clause, env *env) value {
	r = b.wrap(r)
	rows := b.newSource(r.draft)
	declare := func(arg sqlir.Expr) sqlir.Expr { return rows.declare("value", arg) }
	aggregate := b.aggregate(aggregateInput{row: r.row, filter: sqlir.True, declare: declare}, c, env)
	return &scalar{t: c.Type, sql: overAll(rows, aggregateName(c.Op), aggregate)}
}

// overAll returns the subquery that gives an aggregate of all the rows of a source.
func overAll(rows *source, name string, aggregate sqlir.Expr) sqlir.Expr {
	whole := groupsOf(rows)
	whole.columns.Add(name, aggregate)
	return sqlir.Scalar(whole.freeze())
}

// aggregate returns the SQL of c.
func (b *binder) aggregate(in aggregateInput, c *tree.Clause, env *env) sqlir.Expr {
	none := sqlir.Integer(0)
	switch c.Op {
	case tree.Count:
		return b.count(in, sqlir.True, c)
	case tree.Any:
		return sqlir.Compare(b.count(in, sqlir.True, c), sqlir.Greater, none)
	case tree.Every:
		fails := sqlir.Not(b.test(c.Args[0], env, in.row))
		return sqlir.Compare(b.count(in, fails, c), sqlir.Equals, none)
	case tree.Contains:
		matches := b.same(in.row, b.expr(c.Args[0], env), asKeys, c)
		return sqlir.Compare(b.count(in, matches, c), sqlir.Greater, none)
	}
	v := b.apply(c.Args[0], env, in.row)
	at := bodyOf(c.Args[0])
	switch c.Op {
	case tree.Average:
		average := b.aggregateOf(in, dialect.Average, sqlir.Float, b.operand(v, at))
		if v.typ().Kind == tree.KindFloat {
			average = sqlir.WithNotes(average, sqlir.NoteSum)
		}
		return sqlir.WithTraits(average, sqlir.Nullable|sqlir.Wide)
	case tree.Sum:
		return b.sum(in, v, at)
	case tree.SumOf:
		return b.sumOf(in, v, at)
	}
	return b.extreme(in, v, c)
}

// aggregateOf aggregates arg. On the rows that do not count it is NULL, which aggregates skip.
func (b *binder) aggregateOf(in aggregateInput, aggregate dialect.Aggregate, t sqlir.Type, arg sqlir.Expr) sqlir.Expr {
	return b.Dialect.Aggregate(aggregate, t, in.declare(masked(in.filter, arg)))
}

// count counts the rows of in where test holds too.
func (b *binder) count(in aggregateInput, test sqlir.Expr, at place) sqlir.Expr {
	in.filter = sqlir.And(in.filter, test)
	notNull := sqlir.TestedForNotNull(in.filter)
	var count sqlir.Expr
	switch {
	case in.distinct:
		count = b.aggregateOf(in, dialect.CountDistinct, sqlir.Int, b.asKey(b.held(in.row, at), at))
	case sqlir.IsTrueLiteral(in.filter):
		count = b.Dialect.Aggregate(dialect.CountRows, sqlir.Int)
	case notNull != nil:
		count = b.Dialect.Aggregate(dialect.CountValues, sqlir.Int, in.declare(notNull))
	default:
		count = b.aggregateOf(in, dialect.CountValues, sqlir.Int, sqlir.Integer(1))
	}
	return sqlir.WithOnlyTraits(count, sqlir.Wide) // it is never NULL
}

// sum adds up v. With no rows SQL gives NULL, and Go zero.
func (b *binder) sum(in aggregateInput, v value, at place) sqlir.Expr {
	t := v.typ()
	if t.Kind == tree.KindFloat {
		sum := sqlir.WithTraits(b.aggregateOf(in, dialect.SumFloat, sqlir.Float, b.operand(v, at)), sqlir.Wide)
		return sqlir.Coalesce(sqlir.WithNotes(sum, sqlir.NoteSum), b.sql(zero(t), at))
	}
	arg := b.operand(v, at)
	aggregate := dialect.SumInt
	sumType := sqlir.Int
	if dialect.IsUnsigned(arg) {
		aggregate = dialect.SumExact
		sumType = arg.Type()
	}
	sum := sqlir.WithTraits(b.aggregateOf(in, aggregate, sumType, arg), sqlir.Wide)
	return b.overflowed(sqlir.Coalesce(sum, sqlir.Integer(0)), t)
}

// sumOf binds SumOf, which SQL can do for decimals.
func (b *binder) sumOf(in aggregateInput, v value, at place) sqlir.Expr {
	none := sqlir.NewLiteral(sqlir.Decimal, "0")
	switch {
	case !v.typ().Is(mapping.DecimalPath, "Decimal"):
		b.reportf(at, finding.Call, "SumOf calls the Add method of %s, and SQL knows only that of decimal.Decimal; use Sum on a number, or add up a Slice in Go", v.typ())
	case !b.Dialect.HasAggregate(dialect.SumExact):
		b.reportf(at, finding.Dialect, "%s has no exact decimals to add up; add up a Slice in Go, or store whole cents in an integer", b.Dialect.Name)
	default:
		return sqlir.Coalesce(b.aggregateOf(in, dialect.SumExact, sqlir.Decimal, b.operand(v, at)), none)
	}
	return none
}

// extreme binds Min and Max of v.
func (b *binder) extreme(in aggregateInput, v value, c *tree.Clause) sqlir.Expr {
	if mapping.NullableElem(v.typ()) != nil {
		b.reportf(c, finding.Nullable,
			"%s of the nullable %s would be nil in Go, where nil sorts first, but SQL skips NULL; take the values with NonNil first", c.Op, v.typ())
		return sqlir.Integer(0)
	}
	aggregate := dialect.Minimum
	if c.Op == tree.Max {
		aggregate = dialect.Maximum
	}
	arg := b.orderable(v, bodyOf(c.Args[0]))
	notes := dialect.OrderNotes(arg)
	arg = b.Dialect.Extremum(arg)
	if isNullAddr(arg) && c.Op == tree.Min {
		b.reportf(c, finding.Nullable, "Min would be the zero Addr in Go where the column is NULL, but SQL skips NULL; use OrderBy and First")
	}
	extreme := b.aggregateOf(in, aggregate, arg.Type(), arg)
	return sqlir.WithNotes(sqlir.WithTraits(extreme, sqlir.Nullable), notes)
}
