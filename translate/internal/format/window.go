package format

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A namedWindow is a partition and an order that several functions of one SELECT share.
type namedWindow struct {
	name string
	like *sqlir.Window
}

// nameWindows returns the windows of s that are worth a name.
func (w *writer) nameWindows(s *sqlir.Select) (named []namedWindow) {
	var seen []*sqlir.Window
	for _, column := range s.Columns {
		sqlir.Inspect(column.Value, func(e sqlir.Expr) bool {
			window, ok := e.(*sqlir.Window)
			if !ok || len(window.Partition)+len(window.Order) == 0 {
				return e.Has(sqlir.HasWindow)
			}
			if slices.ContainsFunc(seen, window.SharesRows) && nameOf(window, named) == "" {
				named = append(named, namedWindow{name: w.aliases.take("w"), like: window})
			}
			seen = append(seen, window)
			return false
		})
	}
	return named
}

func nameOf(window *sqlir.Window, named []namedWindow) string {
	for _, n := range named {
		if n.like.SharesRows(window) {
			return n.name
		}
	}
	return ""
}

func (w *writer) windowClause() {
	l := &list{first: w.newline(0) + "WINDOW ", next: "," + w.newline(1)}
	for _, named := range w.windows {
		w.separate(l)
		w.write(named.name, " AS (")
		w.windowRows(named.like)
		w.write(")")
	}
}

func (w *writer) window(e *sqlir.Window) {
	call := *e.Form
	last := len(call.Texts) - 1
	call.Texts = slices.Clone(call.Texts)
	call.Texts[last] = call.Texts[last][:len(call.Texts[last])-len(call.AfterOver)]
	w.form(&call, e.Args)
	w.write(" OVER ")
	switch name := nameOf(e, w.windows); {
	case name != "" && e.Bounds == nil:
		w.write(name)
	case name != "":
		w.write("(", name)
		w.bounds(e.Bounds)
		w.write(")")
	default:
		w.write("(")
		w.windowRows(e)
		w.bounds(e.Bounds)
		w.write(")")
	}
	w.write(call.AfterOver)
}

// windowRows prints the partition and the order of a window.
func (w *writer) windowRows(e *sqlir.Window) {
	keyword := "ORDER BY "
	// An engine may take a number for the position of a column.
	if partition := slices.DeleteFunc(slices.Clone(e.Partition), sqlir.IsConstant); len(partition) > 0 {
		w.write("PARTITION BY ")
		w.exprs(partition)
		keyword = " " + keyword
	}
	keys := e.Order
	alwaysSorts := func(key sqlir.Key) bool { return key.IsStatic() && !sortsNothing(key) }
	if len(keys) > 0 && !slices.ContainsFunc(keys, alwaysSorts) && w.dialect.Supports(dialect.NoOrder) {
		keys = append(slices.Clip(keys), sqlir.Key{Expr: w.dialect.Apply(dialect.NoOrder, sqlir.Int)})
	}
	if w.dialect.Supports(dialect.ForgetFrame) && hasFrameInKey(e) {
		keys = append(slices.Clip(keys), sqlir.Key{Expr: w.dialect.Apply(dialect.ForgetFrame, sqlir.Int)})
	}
	w.order(keyword, keys, w.plain)
}

// hasFrameInKey reports whether a subquery in the partition or the order of e has a window with bounds.
func hasFrameInKey(e *sqlir.Window) (found bool) {
	isFramed := func(e sqlir.Expr) bool {
		window, ok := e.(*sqlir.Window)
		return ok && window.Bounds != nil
	}
	keys := slices.Clone(e.Partition)
	for _, key := range e.Order {
		keys = append(keys, key.Expr)
	}
	for _, key := range keys {
		sqlir.EachSelectIn(key, func(s *sqlir.Select, _ sqlir.Place) {
			for e := range sqlir.Exprs(s) {
				found = found || sqlir.Contains(e, isFramed)
			}
		})
	}
	return found
}

func (w *writer) bounds(bounds []sqlir.Expr) {
	if bounds == nil {
		return
	}
	w.write(" ROWS ")
	if isCurrentRow(bounds[1]) {
		w.bound(bounds[0], "PRECEDING")
		return
	}
	w.write("BETWEEN ")
	w.bound(bounds[0], "PRECEDING")
	w.write(" AND ")
	w.bound(bounds[1], "FOLLOWING")
}

func isCurrentRow(bound sqlir.Expr) bool { return sqlir.Equal(bound, sqlir.Integer(0)) }

func (w *writer) bound(count sqlir.Expr, side string) {
	if isCurrentRow(count) {
		w.write("CURRENT ROW")
		return
	}
	if param, ok := count.(*sqlir.Param); ok && w.dialect.Avoids(dialect.ParameterAsBound) {
		w.add(&plan.Distance{Value: param.Go, Source: gosrc.Text(param.Go)})
	} else {
		w.bare(count)
	}
	w.write(" ", side)
}
