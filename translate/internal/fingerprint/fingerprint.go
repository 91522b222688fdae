// Package fingerprint hashes all that a generated method depends on, so that a
// stale linq_gen.go can be told without generating it again.
//
// Fingerprints are in the files that users have committed, so the text that is
// hashed is a released format. Any change to what this package writes for code that
// a release accepted makes those files stale. That is why it shares nothing with the
// dump of trees, which is for people and free to change.
package fingerprint

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// length is how many bytes of the hash a fingerprint keeps.
const length = 8

// A Hasher makes the fingerprints of one package, and remembers its types. Its zero value is ready.
type Hasher struct {
	names  map[*tree.Type]string
	shapes map[*tree.Type][]byte
	buffer []byte // is used again for each function
}

// Of returns the fingerprint of a query function. It covers the trees of fn and of the helpers that were
// inlined into it, their types, and their directives. Positions, comments and the names of variables
// do not count. facts are whatever else decides the twin.
func (h *Hasher) Of(fn *tree.Lambda, helpers []*tree.Lambda, facts ...string) string {
	return h.hash(fn, helpers, facts, true)
}

// First is like Of, but leaves out what the first release did. columns describes the real columns that decided the SQL.
func (h *Hasher) First(fn *tree.Lambda, helpers []*tree.Lambda, columns ...string) string {
	return h.hash(fn, helpers, columns, false)
}

func (h *Hasher) hash(fn *tree.Lambda, helpers []*tree.Lambda, columns []string, isWhole bool) string {
	if h.names == nil {
		h.names = map[*tree.Type]string{}
		h.shapes = map[*tree.Type][]byte{}
	}
	w := newWriter(h)
	w.isWhole = isWhole
	for _, t := range slices.Concat(fn.Type.Params, fn.Type.Results) {
		w.write(h.name(t), ";")
	}
	w.expr(fn)
	for _, helper := range helpers {
		w.expr(helper)
	}
	schema := fn.Params[trees.SchemaIndex(fn.Type.Params)].Type
	if schema.Kind == tree.KindPointer {
		schema = schema.Elem
	}
	settings := schema.Schema
	h.buffer = fmt.Appendf(w.text, "schema %q %t %q\n", settings.Dialects, settings.ExactNames, settings.Prefix)
	if settings.Namespace != "" {
		h.buffer = fmt.Appendf(h.buffer, "namespace %q\n", settings.Namespace)
	}
	if settings.Pgx {
		h.buffer = append(h.buffer, "driver pgx\n"...)
	}
	for _, column := range columns {
		h.buffer = fmt.Appendf(h.buffer, "column %q\n", column)
	}
	sum := sha256.Sum256(h.buffer)
	return hex.EncodeToString(sum[:length])
}

// name returns t as Go writes it, with the whole path of each package.
func (h *Hasher) name(t *tree.Type) string {
	if h.names[t] == "" {
		h.names[t] = t.Format(func(t *tree.Type) string { return t.Pkg.Path + "." + t.Name })
	}
	return h.names[t]
}

// shape returns a hash of the structure of t, and of the types in it.
func (h *Hasher) shape(t *tree.Type) []byte {
	if h.shapes[t] == nil {
		sum := sha256.Sum256(h.appendShape(nil, t, map[string]bool{}))
		h.shapes[t] = sum[:]
	}
	return h.shapes[t]
}

func (h *Hasher) appendShape(text []byte, t *tree.Type, seen map[string]bool) []byte {
	name := h.name(t)
	if seen[name] {
		return text
	}
	seen[name] = true
	isCustom := wasCustom(t)
	if t.Pkg.Path != "" {
		text = fmt.Appendf(text, "type %s %q %t %t %t\n", name, t.Basic, t.Time, isCustom, t.Valuer)
	}
	if t.Elem != nil {
		text = h.appendShape(text, t.Elem, seen)
	}
	if t.Kind != tree.KindStruct || isCustom && !t.IsSQLNull() { // SQL sees none of its fields
		return text
	}
	for _, f := range t.Fields {
		// The unexported fields of a library's types come and go with its versions.
		if f.PkgPath != "" && !f.Embedded && !wasColumn(f.Type) {
			continue
		}
		text = fmt.Appendf(text, "field %s %s %q %t\n", f.Name, h.name(f.Type), f.Tag, f.Embedded)
		if !mapping.Skipped(f) {
			text = h.appendShape(text, f.Type, seen)
		}
	}
	return text
}

// The two functions below say which types were columns in format 1. Package mapping has more by now.

func wasColumn(t *tree.Type) bool {
	t = releasedPayload(t)
	return !t.IsSQLNull() && (wasCustom(t) || mapping.Underlying(t) != mapping.None)
}

func wasCustom(t *tree.Type) bool {
	t = releasedPayload(t)
	return !t.IsSQLNull() && t.Scanner && t.PtrValuer
}

func releasedPayload(t *tree.Type) *tree.Type {
	if t.Kind == tree.KindPointer || t.IsSQLNull() {
		return mapping.Payload(t)
	}
	return t
}
