package randquery

import (
	"fmt"
	"slices"
	"strings"
)

// record returns a struct of the parts. Where it has no field left for one, a piece of that stands in, or nothing.
func (g *generator) record(parts ...expr) expr {
	t := typ{kind: structKind, name: "Values"}
	var embedded, own []string
	for len(parts) > 0 {
		part := parts[0]
		parts = parts[1:]
		name := part.typ.String()
		names := slices.DeleteFunc(slices.Concat(g.valuesFields[name], g.nestFields[name], g.listsFields[name]), func(name string) bool {
			return slices.ContainsFunc(t.fields, func(f field) bool { return f.template == "%s."+name })
		})
		switch {
		case len(names) == 0 && part.typ.kind == structKind:
			parts = append(parts, pick(g, paths(part)[1:]...))
			continue
		case len(names) == 0 && part.typ.kind == pointerKind:
			parts = append(parts, pick(g, sortKeys(part)...))
			if part.typ.elem.isScalar() {
				parts[len(parts)-1] = build(boolean, "(%s == nil)", part)
			}
			continue
		case len(names) == 0:
			continue
		case g.valuesFields[name] != nil:
			embedded = append(embedded, names[0]+": "+part.code)
		case g.nestFields[name] != nil:
			t.name = "Nest"
			own = append(own, names[0]+": "+part.code)
		default:
			t.name = "Lists"
			own = append(own, names[0]+": "+part.code)
		}
		t.fields = append(t.fields, field{"%s." + names[0], part.typ})
	}
	values := "Values{" + strings.Join(embedded, ", ") + "}"
	if own == nil {
		return expr{values, t}
	}
	if embedded != nil {
		own = append(own, "Values: "+values)
	}
	return expr{fmt.Sprintf("%s{%s}", t, strings.Join(own, ", ")), t}
}

// listing returns a row with a nested collection.
func (g *generator) listing(s scope) expr {
	q := g.totallyOrdered(g.subquery(s))
	inner := s
	inner.depth++
	switch {
	case inner.repeated(q.rows).hasRoomForSubquery() && g.oneIn(4):
		q = g.project(inner, q, g.listing)
	case g.listsFields["[]"+q.row.String()] == nil:
		q = g.project(inner, q, func(s scope) expr { return g.record(s.values[len(s.values)-1]) })
	}
	return g.record(g.scalar(s, g.scalarKind(), 1), build(sliceOf(q.row), "%s.Slice()", q))
}
