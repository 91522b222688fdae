package bind

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// presentName names the column that says whether a pointer is not nil.
const presentName = "present"

// A fetcher has e fetched, and returns the index of its column. That gets the name or, if that is taken, the name after its owner's.
type fetcher func(owner, name string, e sqlir.Expr) int

func (d *draft) fetch(owner, name string, e sqlir.Expr) int {
	if owner != "" && d.columns.Has(name) {
		name = owner + "_" + name
	}
	_, index := d.columns.DeclareAs(name, e)
	return index
}

// A projector splits a row into the columns to fetch and the Go that builds it from them.
type projector struct {
	*binder
	at     place
	fetch  fetcher
	owner  string    // the name of the field that holds the current struct
	nested bool      // the columns are the cells of a nested collection
	inGo   *[]string // collects the outermost computed values, as Go
	depth  int       // of computed values around here
	uses   map[value]int
	shared map[value]tree.Expr // for each value with several uses, the call that gives it
	lets   []*tree.Let         // declare what those call
}

// project returns the Go that builds row from fetched columns.
func (b *binder) project(row value, at place, fetch fetcher, inGo *[]string) tree.Expr {
	return (&projector{binder: b, at: at, fetch: fetch, inGo: inGo}).row(row)
}

func (p *projector) row(row value) tree.Expr {
	p.countUses(row)
	out := p.value("", row)
	for _, let := range slices.Backward(p.lets) {
		out = &tree.Let{Meta: *out.Info(), Var: let.Var, Value: let.Value, Body: out}
	}
	return out
}

// countUses counts how often the row uses each value that Go computes or allocates.
func (p *projector) countUses(v value) {
	switch v := v.(type) {
	case *record:
		p.step()
		for _, field := range v.fields {
			p.countUses(field)
		}
	case *pointer:
		p.countUse(v, v.present, v.elem)
	case *computed:
		p.countUse(v, v.parts...)
	case *known:
		if allocates(v.expr) {
			p.countUse(v)
		}
	}
}

// countUse counts one use of v, and on the first those of its parts.
func (p *projector) countUse(v value, parts ...value) {
	if p.uses == nil {
		p.uses = map[value]int{}
		p.shared = map[value]tree.Expr{}
	}
	p.uses[v]++
	if p.uses[v] > 1 {
		return
	}
	for _, part := range parts {
		p.countUses(part)
	}
}

// value returns the Go for v. What is used twice is computed once, and only if
// it is needed, because a condition may guard it.
func (p *projector) value(name string, v value) tree.Expr {
	if p.uses[v] < 2 {
		return p.build(name, v)
	}
	if p.shared[v] == nil {
		thunk := &tree.Type{Kind: tree.KindFunc, Results: []*tree.Type{v.typ()}}
		compute := &tree.Lambda{Meta: tree.Meta{Type: thunk}, Value: p.build(name, v)}
		let := &tree.Let{Var: &tree.Var{Name: "shared", Type: thunk}, Value: tree.CallOf(gosrc.Runtime, "Once", thunk, compute)}
		p.lets = append(p.lets, let)
		p.shared[v] = &tree.Call{Meta: tree.Meta{Type: v.typ()}, Fun: tree.RefTo(let.Var)}
	}
	return p.shared[v]
}

func (p *projector) build(name string, v value) tree.Expr {
	switch v := v.(type) {
	case *scalar:
		return p.scalar(name, v)
	case *known:
		return perRow(v.expr)
	case *record:
		return p.record(name, v)
	case *pointer:
		return p.pointer(name, v)
	case *computed:
		return p.computed(name, v)
	case *frame:
		p.reportf(p.at, finding.Escape, "a frame exists only in SQL, so it cannot be part of a result, or be given to Go; "+
			"call its methods in the lambda, and pass their results on")
		return zeroExpr(v.t)
	}
	if v.typ().IsQuery() && p.Runs {
		p.reportf(p.placeOf(v), finding.Escape, "a query cannot be part of a result; read its rows with Slice, or end it with Count, Any or First")
	}
	return p.collection(name, v)
}

func (p *projector) placeOf(v value) place {
	if q, ok := v.(*subquery); ok && q.expr.Info().Pos.IsValid() {
		return q.expr
	}
	return p.at
}

// column has e fetched, and returns it as Go of type t.
func (p *projector) column(name string, t *tree.Type, e sqlir.Expr) *tree.Column {
	return &tree.Column{Meta: tree.Meta{Type: t}, Index: p.fetch(p.owner, name, e)}
}

func (p *projector) scalar(name string, v *scalar) tree.Expr {
	// The column under a null test is mostly fetched anyway, so Go makes the test.
	if tested := sqlir.TestedForNotNull(v.sql); tested != nil && name == presentName {
		return &tree.Builtin{Meta: tree.Meta{Type: v.t}, Name: tree.BuiltinValid, Args: []tree.Expr{p.column(nameOf(tested, name), v.t, tested)}}
	}
	if name == "" {
		name = nameOf(v.sql, "value")
	}
	if v.sql.Is(sqlir.NaN) && v.t.Kind == tree.KindFloat {
		return tree.CallOf(gosrc.Runtime, "OrNaN", v.t, p.column(name, tree.PointerTo(v.t), v.sql))
	}
	e := p.Dialect.Readable(v.sql)
	if !p.nested {
		e = p.Dialect.Fetched(e)
	}
	if payload := mapping.Payload(v.t); e == v.sql && payload.Kind == tree.KindFloat && payload.Bits == 32 && e.Kind() == sqlir.KindFloat {
		e = p.Dialect.Apply(dialect.FetchFloat32, sqlir.Float, e)
	}
	if e.Is(sqlir.Single) && e.Kind() == sqlir.KindFloat && !p.nested {
		e = p.Dialect.Wide(e)
	}
	column := p.column(name, v.t, e)
	column.Reader = string(dialect.ReaderOf(v.sql))
	return column
}

// nameOf returns the name of e if that is a column, and else the fallback.
func nameOf(e sqlir.Expr, fallback string) string {
	if ref, ok := e.(*sqlir.Ref); ok {
		return ref.Column.Name
	}
	return fallback
}

func (p *projector) record(name string, v *record) tree.Expr {
	defer func(outer string) { p.owner = outer }(p.owner)
	p.owner = name
	out := &tree.Composite{Meta: tree.Meta{Type: v.t}, Fields: []int{}}
	for i, field := range v.fields {
		if !isZero(field) {
			out.Fields = append(out.Fields, i)
			out.Elems = append(out.Elems, p.value(fieldName(v.t, i, field), field))
		}
	}
	return out
}

func (p *projector) pointer(name string, v *pointer) tree.Expr {
	meta := tree.Meta{Type: v.t}
	present := p.value(presentName, v.present)
	elem := p.value(name, v.elem)
	var address tree.Expr = &tree.Unary{Meta: meta, Op: token.AND, X: elem}
	if _, isAddressable := elem.(*tree.Composite); !isAddressable {
		address = tree.CallOf(gosrc.Runtime, "Ref", v.t, elem)
	}
	if c, ok := present.(*tree.Const); ok && c.Value.String() == "true" {
		return address
	}
	return &tree.Cond{Meta: meta, If: present, Then: address, Else: zeroExpr(v.t)}
}

func (p *projector) computed(name string, v *computed) tree.Expr {
	p.reportUnrunnable(v)
	p.checkFetchedZones(v)
	p.depth++
	parts := make([]tree.Expr, len(v.parts))
	for i, part := range v.parts {
		parts[i] = p.value(partName(name, part), part)
	}
	p.depth--
	if p.depth == 0 && v.node.Info().Pos.IsValid() {
		*p.inGo = append(*p.inGo, gosrc.Text(v.node))
	}
	if _, isLambda := v.node.(*tree.Lambda); isLambda {
		out := perRow(v.node)
		for i, captured := range v.vars {
			out = &tree.Let{Meta: *out.Info(), Var: captured, Value: parts[i], Body: out}
		}
		return out
	}
	return tree.MapChildren(v.node, func(tree.Expr) tree.Expr {
		part := parts[0]
		parts = parts[1:]
		return part
	})
}

// reportUnrunnable reports those of the reasons why v has no SQL that running it in Go does not answer.
func (p *projector) reportUnrunnable(v *computed) {
	for _, f := range v.why {
		switch {
		case v.fatal || f.Code == finding.Deferred:
			p.findings.Add(f)
		case f.Code == finding.Structural:
			strict := finding.At(f.Cause, f.Code, "this structural parameter's value is unknown, so it runs in Go, in the last projection")
			strict.Strict = true
			p.findings.Add(strict)
		}
	}
}

// collection fetches the rows of a subquery as one column: a JSON array of arrays.
func (p *projector) collection(name string, v value) tree.Expr {
	r := p.wrap(p.relationOf(v, p.at))
	rows := p.newSource(r.draft)
	var cells []sqlir.Expr
	var names []string
	fetchCell := func(_, name string, e sqlir.Expr) int {
		cell := rows.declare(name, e)
		if !sqlir.Among(cells, cell) {
			cells = append(cells, cell)
			names = append(names, name)
		}
		return sqlir.Index(cells, cell)
	}
	each := (&projector{binder: p.binder, at: p.at, fetch: fetchCell, nested: true, inGo: p.inGo}).row(r.row)
	if len(cells) > dialect.MaxCells {
		p.reportf(p.placeOf(v), finding.Limit, "the rows of a nested collection can have at most %d columns; select fewer", dialect.MaxCells)
	}
	var keys []sqlir.Key
	if r.order.matters {
		keys = byPosition(p.sortKeys(r)...).seenThrough(rows).flat()
		// A key of outer columns alone sorts nothing, and would give the aggregate to the outer query.
		keys = slices.DeleteFunc(keys, func(key sqlir.Key) bool { return !sqlir.UsesAlias(key.Expr, &rows.alias) })
	}
	name = cmp.Or(name, "value")
	column := p.column(name, v.typ(), overAll(rows, name, p.Dialect.Collect(cells, keys)))
	column.Each = each
	column.Names = names
	return column
}

// perRow returns e with its allocations put back in place of their parameters.
func perRow(e tree.Expr) tree.Expr {
	return tree.Rewrite(e, func(e tree.Expr) tree.Expr {
		if allocates(e) {
			return perRow(e.(*tree.Param).Value)
		}
		return e
	})
}

// allocates reports whether e is a parameter that makes memory which rows must not share.
func allocates(e tree.Expr) bool {
	param, ok := e.(*tree.Param)
	return ok && holdsReference(param.Type) && tree.Has(param.Value, mayAllocate)
}

func mayAllocate(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Call, *tree.Builtin, *tree.Convert:
		return holdsReference(e.Info().Type)
	case *tree.Composite:
		return e.Type.Kind != tree.KindStruct
	case *tree.Unary:
		return e.Op == token.AND
	}
	return allocates(e)
}

func holdsReference(t *tree.Type) bool {
	switch t.Kind {
	case tree.KindPointer, tree.KindSlice, tree.KindMap, tree.KindChan, tree.KindInterface:
		return true
	case tree.KindArray:
		return holdsReference(t.Elem)
	}
	return slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return holdsReference(f.Type) })
}
