package bind

import (
	"cmp"
	"go/constant"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A struct, map or slice that one column holds is a scalar, although its Go type is no
// column type. This file reads and changes those that are JSON. slice.go has the slices.

// wholeOf returns the SQL of v if one column holds all of it as JSON or as an array, and else nil.
func wholeOf(v value) sqlir.Expr {
	s, ok := v.(*scalar)
	if !ok || s.sql.Kind() != sqlir.KindDocument && s.sql.Kind() != sqlir.KindArray {
		return nil
	}
	return s.sql
}

// jsonKind returns the kind in which SQL sees a part of a document that has type t. It fails if only encoding/json can read that.
func (b *binder) jsonKind(t *tree.Type) (sqlir.Kind, bool) {
	if t.Kind == tree.KindPointer {
		t = t.Elem
	}
	kind := dialect.TypeOf(t).Kind
	switch class, nullable := mapping.Classify(t); {
	case nullable || t.Kind == tree.KindPointer:
		return kind, false
	case class == mapping.Decimal:
		return kind, b.Dialect.HasAggregate(dialect.SumExact)
	case class == mapping.UUID || t.Is("time", "Time"):
		return kind, true
	case t.Marshals:
		return kind, false
	case class == mapping.None:
		return sqlir.KindDocument, t.Kind != tree.KindArray
	case class == mapping.Float && t.Bits == 32:
		return kind, b.Dialect.Supports(dialect.ToFloat32)
	default:
		return kind, class == mapping.Bool || class == mapping.Int || class == mapping.Float || class == mapping.Text
	}
}

// part returns node, which is a part of a document. read gives its SQL as a kind. parts are the operands of node.
func (b *binder) part(node tree.Expr, parts []value, read func(sqlir.Kind) sqlir.Expr) value {
	t := node.Info().Type
	kind, ok := b.jsonKind(t)
	if !ok {
		return b.refused(node, parts, finding.Unsupported,
			"SQL cannot read a %s from JSON as encoding/json does; use it in the last projection, or give it a column of its own", t)
	}
	return b.lift(node, parts, exact, func() sqlir.Expr { return b.decoded(read(kind), t, node) })
}

// decoded returns e, a part of a document, as a value of type t. What is missing or null is the zero value.
func (b *binder) decoded(e sqlir.Expr, t *tree.Type, at place) sqlir.Expr {
	if payload := mapping.Payload(t); payload.Kind == tree.KindFloat && payload.Bits == 32 {
		e = b.Dialect.Apply(dialect.ToFloat32, sqlir.Float, e)
	}
	e = sqlir.WithTraits(e, sqlir.Nullable)
	if e.Kind() == sqlir.KindDocument || t.Kind == tree.KindPointer {
		return e
	}
	return sqlir.Coalesce(b.Dialect.Unify(e, b.sql(b.sharedZero(t), at)))
}

// sharedZero returns one value for all the zeros of a type, so that the parameters for them are equal.
func (b *binder) sharedZero(t *tree.Type) value {
	if b.zeros == nil {
		b.zeros = map[*tree.Type]value{}
	}
	if b.zeros[t] == nil {
		b.zeros[t] = zero(t)
	}
	return b.zeros[t]
}

// readPart returns a document as a value of a kind.
func (b *binder) readPart(document sqlir.Expr, kind sqlir.Kind) sqlir.Expr {
	if kind == sqlir.KindDocument {
		return document
	}
	return b.Dialect.FromDocument(document, kind)
}

// A jsonField is what encoding/json makes of a field.
type jsonField struct {
	keys     []string // the first is written; none if the field is skipped or promoted
	promoted bool     // its own fields stand in the object around it
	opaque   bool     // only encoding/json can read it
}

func jsonFieldOf(f tree.StructField) jsonField {
	tag := reflect.StructTag(f.Tag).Get("json")
	name, options, _ := strings.Cut(tag, ",")
	switch {
	case tag == "-":
		return jsonField{}
	case f.Embedded && name == "" && mapping.Payload(f.Type).Kind == tree.KindStruct:
		return jsonField{promoted: true, opaque: f.Type.Kind == tree.KindPointer}
	case f.PkgPath != "":
		return jsonField{}
	}
	out := jsonField{keys: []string{name}, opaque: slices.Contains(strings.Split(options, ","), "string")}
	if name == "" { // it is read from a key in any case, and these are the cases that occur
		initial := []rune(f.Name)
		initial[0] = unicode.ToLower(initial[0])
		out.keys = slices.Compact([]string{f.Name, string(initial), strings.ToLower(f.Name)})
	}
	return out
}

func (b *binder) keyLiteral(key string) sqlir.Expr {
	return b.textLiteral(&tree.Const{Meta: tree.Meta{Type: tree.String}, Value: constant.MakeString(key)}, key)
}

// memberOf returns the part of an object that a field is read from.
func (b *binder) memberOf(object sqlir.Expr, f jsonField) sqlir.Expr {
	member := b.Dialect.Member(object, b.keyLiteral(f.keys[0]))
	for _, key := range f.keys[1:] {
		member = sqlir.Coalesce(member, b.Dialect.Member(object, b.keyLiteral(key)))
	}
	return member
}

// documentField returns field i of a struct that is held as JSON.
func (b *binder) documentField(v *scalar, i int) value {
	node := tree.FieldOf(zeroExpr(v.t), i)
	switch f := jsonFieldOf(v.t.Fields[i]); {
	case f.opaque || v.t.Marshals:
		return b.refused(node, []value{v}, finding.Unsupported,
			"only encoding/json can read field %s of %s; use it in the last projection, or give it a column of its own", node.Name(), v.t)
	case f.promoted:
		return &scalar{t: node.Type, sql: v.sql}
	case f.keys == nil:
		return &known{expr: zeroExpr(node.Type), unmapped: true}
	default:
		return b.part(node, []value{v}, func(kind sqlir.Kind) sqlir.Expr { return b.readPart(b.memberOf(v.sql, f), kind) })
	}
}

// mapKey returns a key of a map as JSON has it.
func (b *binder) mapKey(m, key value, at place) sqlir.Expr {
	t := key.typ()
	if t.Marshals || m.typ().Marshals || t.Kind != tree.KindString && !t.IsInteger() {
		b.reportf(at, finding.Unsupported, "only encoding/json can find the keys of a %s; use it in the last projection", m.typ())
		return sqlir.Null(sqlir.Text)
	}
	if t.IsInteger() {
		return b.Dialect.Apply(dialect.Func("strconv.Itoa"), sqlir.Text, b.operand(key, at))
	}
	return b.operand(key, at)
}

// entry binds m[key] for a map that is held as JSON. node has the type of the value alone.
func (b *binder) entry(node tree.Expr, parts []value, m, key value) value {
	return b.part(node, parts, func(kind sqlir.Kind) sqlir.Expr {
		return b.readPart(b.Dialect.Member(wholeOf(m), b.mapKey(m, key, node)), kind)
	})
}

// entryAndPresence binds the two values of m[key], which e packs. packed computes them in Go.
func (b *binder) entryAndPresence(e *tree.Builtin, packed, m, key value) value {
	out := newRecord(e.Type)
	out.fields[0] = b.entry(tree.FieldOf(e, 0), []value{packed}, m, key)
	out.fields[1] = b.lift(tree.FieldOf(e, 1), []value{packed}, exact, func() sqlir.Expr {
		return sqlir.NotNull(b.Dialect.Member(wholeOf(m), b.mapKey(m, key, e)))
	})
	return out
}

// The calls that inlining puts in place of m[k] = v and delete(m, k).
var (
	withKey    = gosrc.Runtime.Path + ".WithKey"
	withoutKey = gosrc.Runtime.Path + ".WithoutKey"
)

// editedMap binds those calls. parts are the function and its arguments.
func (b *binder) editedMap(e *tree.Call, parts []value) value {
	return b.lift(e, parts, exact, func() sqlir.Expr {
		m := b.document(parts[1], nil, e)
		key := b.mapKey(parts[1], parts[2], e)
		if len(parts) == 3 {
			return b.Dialect.WithoutMember(m, key)
		}
		return b.Dialect.WithMember(m, key, b.document(parts[3], nil, e))
	})
}

// amends reports whether v is a struct, or points to one, that an assignment to one of its fields has made.
func amends(v value) bool {
	switch v := v.(type) {
	case *record:
		return v.amends
	case *pointer:
		return amends(v.elem)
	case *known:
		literal := literalOf(v.expr)
		return literal != nil && literal.Amends
	}
	return false
}

// document returns v as JSON. old is what it replaces, or nil. An assignment
// to a field changes only that member of it, so that the keys which Go does not know survive.
func (b *binder) document(v value, old sqlir.Expr, at place) sqlir.Expr {
	b.step()
	t := v.typ()
	if k, ok := v.(*known); ok && (old == nil || !amends(v)) {
		return dialect.DocumentOf(k.expr)
	}
	if c, ok := v.(*computed); ok && !mapping.IsColumn(t) && c.sql != nil {
		v = &scalar{t: t, sql: b.standIn(c)}
	}
	if whole := wholeOf(v); whole != nil {
		return b.Dialect.ToDocument(whole)
	}
	if c := choiceOf(v); c != nil { // so a row that takes the other branch keeps its document as it is
		return b.either(c.test, b.document(c.then, old, at), b.document(c.otherwise, old, at), at)
	}
	_, isReadable := b.jsonKind(t)
	elems, isSliceLiteral := literalElements(v)
	switch {
	case !isReadable:
		b.reportf(at, finding.Unsupported, "SQL cannot write a %s as encoding/json does; assign a value that Go computes", t)
	case mapping.IsColumn(t):
		return b.Dialect.ToDocument(b.sql(v, at))
	case is[*pointer](v):
		p := v.(*pointer)
		return sqlir.Case(b.sql(p.present, at), b.document(p.elem, old, at), dialect.NullDocument)
	case is[*record](v) || is[*known](v):
		return b.object(v, old, at)
	case isSliceLiteral && t.Kind == tree.KindSlice:
		return b.appended(dialect.EmptyArray, elems, at)
	default:
		b.require(v, at)
	}
	return sqlir.Null(sqlir.Document)
}

// object is document for a struct whose fields are apart.
func (b *binder) object(v value, old sqlir.Expr, at place) sqlir.Expr {
	if old == nil || !amends(v) {
		return b.withFields(dialect.EmptyObject, v, nil, at)
	}
	return b.withFields(old, v, old, at)
}

// withFields sets in object the fields of the struct v that differ from those in old, which may be nil.
func (b *binder) withFields(object sqlir.Expr, v value, old sqlir.Expr, at place) sqlir.Expr {
	t := v.typ()
	for i := range t.Fields {
		f := jsonFieldOf(t.Fields[i])
		after := b.field(v, i)
		switch {
		case old != nil && isUnchanged(b.documentField(&scalar{t: t, sql: old}, i), after):
		case f.opaque:
			b.reportf(at, finding.Unsupported, "only encoding/json can write field %s of %s; assign the whole value", t.Fields[i].Name, t)
		case f.promoted:
			object = b.withFields(object, after, old, at)
		case f.keys != nil:
			object = b.withField(object, f, after, old, at)
		}
	}
	return object
}

func (b *binder) withField(object sqlir.Expr, f jsonField, v value, old sqlir.Expr, at place) sqlir.Expr {
	var oldMember sqlir.Expr
	if old != nil {
		oldMember = b.memberOf(old, f)
		for _, other := range f.keys[1:] {
			object = b.Dialect.WithoutMember(object, b.keyLiteral(other))
		}
	}
	return b.Dialect.WithMember(object, b.keyLiteral(f.keys[0]), b.document(v, oldMember, at))
}

// isUnchanged reports whether after is surely the value before.
func isUnchanged(before, after value) bool {
	switch before := before.(type) {
	case *scalar:
		after, ok := after.(*scalar)
		return ok && sqlir.Equal(before.sql, after.sql)
	case *computed:
		after, ok := after.(*computed)
		return ok && (before == after || isSameField(before.node, after.node) && slices.EqualFunc(before.parts, after.parts, isUnchanged))
	}
	return before == after || isZero(before) && isZero(after)
}

func isSameField(a, b tree.Expr) bool {
	x, _ := a.(*tree.Field)
	y, _ := b.(*tree.Field)
	return x != nil && y != nil && x.Index == y.Index
}

// wholeCond returns x where test holds and else y, if a column holds one of them whole. Otherwise it returns nil.
func (b *binder) wholeCond(node *tree.Cond, test, x, y value) value {
	like := cmp.Or(wholeOf(x), wholeOf(y))
	isApart := func(v value) bool { return amends(v) || is[*record](v) || is[*pointer](v) }
	if like == nil || isApart(x) || isApart(y) {
		return nil
	}
	return b.lift(node, []value{test, x, y}, exact, func() sqlir.Expr {
		return b.either(test, b.wholeLike(x, like, node), b.wholeLike(y, like, node), node)
	})
}

// wholeLike returns v as JSON or as an array, to stand beside like.
func (b *binder) wholeLike(v value, like sqlir.Expr, at place) sqlir.Expr {
	if k, ok := v.(*known); ok && !amends(v) {
		return b.Dialect.Like(k.expr, like)
	}
	if c, ok := v.(*computed); ok && c.sql != nil {
		v = &scalar{t: v.typ(), sql: b.standIn(c)}
	}
	if whole := wholeOf(v); whole != nil && whole.Kind() == like.Kind() {
		return whole
	}
	if c := choiceOf(v); c != nil {
		return b.either(c.test, b.wholeLike(c.then, like, at), b.wholeLike(c.otherwise, like, at), at)
	}
	if like.Kind() == sqlir.KindDocument {
		return b.document(v, like, at)
	}
	if elems, ok := literalElements(v); ok {
		return b.appended(b.Dialect.Like(&tree.Composite{Meta: tree.Meta{Type: v.typ()}}, like), elems, at)
	}
	if wholeOf(v) != nil {
		b.reportf(at, finding.Dialect, "%s cannot make an array of a slice that is held as JSON; assign a value that Go computes", b.Dialect.Name)
	} else {
		b.require(v, at)
	}
	return like
}
