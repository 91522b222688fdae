package randquery

import (
	"fmt"
	"slices"
	"strings"
)

// The fields of the corpus's structs Values, Nest and Lists, by their types.
// The last two embed the first.
var (
	valuesFields = map[string][]string{
		"int": {"Int1", "Int2", "Int3"}, "float64": {"Float1", "Float2"}, "string": {"String1", "String2", "String3"},
		"bool": {"Bool1", "Bool2"}, "time.Time": {"Time1", "Time2"}, "[]byte": {"Bytes1"},
		"*int": {"OptInt1", "OptInt2"}, "*float64": {"OptFloat1"}, "*string": {"OptString1"},
		"*bool": {"OptBool1"}, "*time.Time": {"OptTime1"}, "*[]byte": {"OptBytes1"},
	}
	nestFields = map[string][]string{
		"Values": {"Values1", "Values2"}, "*Values": {"OptValues1"}, "Sample": {"Sample1"}, "*Sample": {"OptSample1"},
		"Customer": {"Customer1"}, "*Customer": {"OptCustomer1"}, "Order": {"Order1"}, "*Order": {"OptOrder1"},
		"Mark": {"Mark1"}, "*Mark": {"OptMark1"}, "Blank": {"Blank1"}, "*Blank": {"OptBlank1"},
		"*Gadget": {"OptGadget1"}, "*Void": {"OptVoid1"},
	}
	listsFields = map[string][]string{
		"[]int": {"Ints"}, "[]string": {"Strings"}, "[]*int": {"OptInts"}, "[]Values": {"Records"}, "[]Nest": {"Nests"},
		"[]Sample": {"Samples"}, "[]Customer": {"Customers"}, "[]Order": {"Orders"}, "[]Gadget": {"Gadgets"},
		"[]Mark": {"Marks"}, "[]Blank": {"Blanks"}, "[]Lists": {"Inner"},
	}
)

// record returns a struct of the parts. Where it has no field left for one, a piece of that stands in, or nothing.
func (g *generator) record(parts ...expr) expr {
	t := typ{kind: structKind, name: "Values"}
	var embedded, own []string
	for len(parts) > 0 {
		part := parts[0]
		parts = parts[1:]
		name := part.typ.String()
		names := slices.DeleteFunc(slices.Concat(valuesFields[name], nestFields[name], listsFields[name]), func(name string) bool {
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
		case valuesFields[name] != nil:
			embedded = append(embedded, names[0]+": "+part.code)
		case nestFields[name] != nil:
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
	case listsFields["[]"+q.row.String()] == nil:
		q = g.project(inner, q, func(s scope) expr { return g.record(s.values[len(s.values)-1]) })
	}
	return g.record(g.scalar(s, g.scalarKind(), 1), build(typ{kind: sliceKind, elem: &q.row}, "%s.Slice()", q))
}
