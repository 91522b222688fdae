package dump

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"go/token"
	"slices"
	"strconv"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// A Hasher makes the fingerprints of one package, and remembers its types. Its zero value is ready.
type Hasher struct {
	text     []byte
	names    map[*tree.Type]string
	shapes   map[*tree.Type][]byte
	included map[string]bool
	expanded map[string]bool
}

// Fingerprint returns a hash of all that a generated method depends on: the
// trees of the function and of the helpers inlined into it, their row types, and
// their directives. Positions, comments and the names of variables do not count.
func (h *Hasher) Fingerprint(fn *tree.Lambda, helpers []*tree.Lambda) string {
	if h.names == nil {
		h.names, h.shapes = map[*tree.Type]string{}, map[*tree.Type][]byte{}
	}
	h.text, h.included = h.text[:0], map[string]bool{}
	for _, t := range slices.Concat(fn.Type.Params, fn.Type.Results) {
		h.text = append(append(h.text, h.name(t)...), ';')
	}
	vars := map[*tree.Var]string{}
	w := walker{line: h.node, name: func(v *tree.Var) string {
		if vars[v] == "" {
			vars[v] = "v" + strconv.Itoa(len(vars))
		}
		return vars[v]
	}}
	for _, l := range append([]*tree.Lambda{fn}, helpers...) {
		w.expr(l)
	}
	schema := fn.Params[0].Type
	if schema.Kind == tree.KindPointer {
		schema = schema.Elem
	}
	h.settings(schema.Schema)
	sum := sha256.Sum256(h.text)
	return hex.EncodeToString(sum[:8])
}

func (h *Hasher) name(t *tree.Type) string {
	if h.names[t] == "" {
		h.names[t] = t.Format(func(t *tree.Type) string { return t.Pkg.Path + "." + t.Name })
	}
	return h.names[t]
}

func (h *Hasher) settings(s *tree.Schema) {
	h.text = fmt.Appendf(h.text, "schema %q %t %q\n", s.Dialects, s.ExactNames, s.Prefix)
}

func (h *Hasher) node(depth int, text string, e tree.Expr) {
	h.text = append(append(strconv.AppendInt(h.text, int64(depth), 10), text...), '\n')
	if e == nil {
		return
	}
	t := e.Info().Type
	if t.Kind != tree.KindFunc { // arguments and results show a function's type
		h.text = append(h.text, h.name(t)...)
	}
	if t.IsQuery() {
		h.include(t.Args[0])
	} else if t.Local != 0 || (t.Pkg.Path != "" || t.Elem != nil) && mapping.IsColumn(t) {
		h.include(t)
	}
	switch e := e.(type) {
	case *tree.Func:
		if e.Def != nil && e.Def.SQL != nil {
			h.text = fmt.Appendf(h.text, "sql %q\n", e.Def.SQL)
		}
		for i := 0; e.Explicit && i < len(e.TypeArgs); i++ { // nothing else need show them
			h.text = append(h.text, h.name(e.TypeArgs[i])...)
		}
	case *tree.Field:
		if holder := e.X.Info().Type; holder.Schema != nil {
			h.text = append(h.text, holder.Fields[e.Index].Tag...)
		}
	case *tree.Assert:
		h.text = append(h.text, h.name(e.To)...)
	case *tree.Binary:
		if e.Op == token.EQL || e.Op == token.NEQ {
			h.include(e.X.Info().Type)
		}
	case *tree.Call:
		if tree.Callee(e) == "slices.Contains" {
			h.include(e.Args[1].Info().Type)
		}
	}
}

// include adds, once, the structure of a type whose values go to or come from SQL.
func (h *Hasher) include(t *tree.Type) {
	if h.included[h.name(t)] {
		return
	}
	h.included[h.name(t)] = true
	shape, ok := h.shapes[t]
	if !ok {
		start := len(h.text)
		h.expanded = map[string]bool{}
		h.expand(t)
		sum := sha256.Sum256(h.text[start:])
		shape, h.text = sum[:], h.text[:start]
		h.shapes[t] = shape
	}
	h.text = append(h.text, shape...)
}

func (h *Hasher) expand(t *tree.Type) {
	name := h.name(t)
	if h.expanded[name] {
		return
	}
	h.expanded[name] = true
	class, _ := mapping.Classify(t)
	if t.Pkg.Path != "" {
		h.text = fmt.Appendf(h.text, "type %s %q %t %t %t\n", name, t.Basic, t.Time, class == mapping.Custom, t.Valuer)
	}
	if t.Elem != nil {
		h.expand(t.Elem)
	}
	for _, f := range t.Fields {
		if class == mapping.Custom && !t.IsSQLNull() || t.Kind != tree.KindStruct {
			break
		}
		// The unexported fields of a library's types come and go with its versions.
		if f.PkgPath == "" || f.Embedded || mapping.IsColumn(f.Type) {
			h.text = fmt.Appendf(h.text, "field %s %s %q %t\n", f.Name, h.name(f.Type), f.Tag, f.Embedded)
			if !mapping.Skipped(f) {
				h.expand(f.Type)
			}
		}
	}
}
