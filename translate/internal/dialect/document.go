package dialect

import (
	"regexp"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A document is JSON that a column holds, or a part of that. A slice is a document or,
// on an engine that has them, an array. The methods on slices here take either.

// IsList reports whether the elements of e are stored as columns of their type would be, and not by encoding/json.
func IsList(e sqlir.Expr) bool { return e.Kind() == sqlir.KindArray || storageOf(e).isList }

// Like returns a value from Go as a document or an array, to stand beside other.
func (d *Dialect) Like(value tree.Expr, other sqlir.Expr) sqlir.Expr {
	if other.Kind() == sqlir.KindArray {
		return d.typed(d.Supply(value, other.Type()), storageOf(other))
	}
	t := d.Plain(other).Type()
	if storageIn(t).isList {
		return nilAsNull(SliceParam(value, t, "JSONArray", d.listEncoder), storageIn(t))
	}
	return documentParam(value, t)
}

// DocumentOf returns a value from Go as a document.
func DocumentOf(value tree.Expr) sqlir.Expr { return documentParam(value, sqlir.Document) }

// ElementOf returns a value from Go as a document, to stand in a slice of column values.
func (d *Dialect) ElementOf(value tree.Expr) sqlir.Expr {
	return sqlir.NewParam(sqlir.Document, 0, value, tree.CallOf(gosrc.Runtime, "AsJSON", Any, d.listEncoder(value)), "AsJSON")
}

// ToDocument returns a plain value, an array or a held document as a plain document.
func (d *Dialect) ToDocument(e sqlir.Expr) sqlir.Expr {
	switch {
	case e.Kind() == sqlir.KindDocument:
		return d.Plain(e)
	case e.Kind() == sqlir.KindBytes: // a string that was sliced
		e = d.Apply(ToText, sqlir.Text, e)
	case e.Kind().IsTime():
		e = d.plainKey(d.standalone(e))
	}
	return d.orNull(sqlir.WithType(d.Convert(toJSON, e), sqlir.Document))
}

// FromDocument returns a document as a plain value of a kind. It is NULL for the JSON null.
func (d *Dialect) FromDocument(document sqlir.Expr, kind sqlir.Kind) sqlir.Expr {
	t := sqlir.Type{Kind: kind}
	var value sqlir.Expr
	if call := d.asCall(document, member); call != nil {
		value = d.Apply(memberValue, t, call.Args...)
	} else {
		value = d.Apply(documentValue, t, document)
	}
	return d.fromValue(value, kind)
}

func (d *Dialect) fromValue(value sqlir.Expr, kind sqlir.Kind) sqlir.Expr {
	t := sqlir.Type{Kind: kind}
	if kind == sqlir.KindText {
		t = exactText.typ()
	}
	return sqlir.WithOnlyTraits(sqlir.WithType(d.Convert(fromJSON, sqlir.WithType(value, t)), t), sqlir.Nullable)
}

var simpleKey = regexp.MustCompile(`^'[A-Za-z_]\w*'$`)

// path returns what names a key of a plain object.
func (d *Dialect) path(object, key sqlir.Expr) sqlir.Expr {
	if key.Kind() == sqlir.KindBytes {
		key = d.Apply(ToText, sqlir.Text, key)
	}
	path := d.Apply(pathTo, sqlir.Text, key, object)
	if literal, ok := key.(*sqlir.Literal); ok && path != key && simpleKey.MatchString(literal.SQL) {
		return sqlir.NewLiteral(sqlir.Text, "'$."+literal.SQL[1:])
	}
	return path
}

// Member returns the part of an object that has a key. It is NULL if there is none.
func (d *Dialect) Member(object, key sqlir.Expr) sqlir.Expr {
	return sqlir.WithTraits(d.Apply(member, sqlir.Document, d.Plain(object), d.path(d.Plain(object), key)), sqlir.Nullable)
}

// asObject returns a document that members can be set in: an empty object in place of null.
func (d *Dialect) asObject(document sqlir.Expr) sqlir.Expr {
	if d.asCall(document, setMember) != nil || sqlir.IsLiteral(document) {
		return document
	}
	if call := d.asCall(document, removeMember); call != nil { // so that it is not spelt twice
		return d.Apply(removeMember, sqlir.Document, d.asObject(call.Args[0]), call.Args[1])
	}
	return sqlir.WithOnlyTraits(d.Apply(asObject, sqlir.Document, d.Plain(document)), 0)
}

// The constant documents.
var (
	NullDocument = sqlir.NewLiteral(sqlir.Document, "'null'")
	EmptyObject  = sqlir.NewLiteral(sqlir.Document, "'{}'")
	EmptyArray   = sqlir.NewLiteral(sqlir.Document, "'[]'")
)

// WithMember returns an object in which key has the document value.
func (d *Dialect) WithMember(object, key, value sqlir.Expr) sqlir.Expr {
	return d.Apply(setMember, sqlir.Document, d.asObject(object), d.path(d.Plain(object), key), d.orNull(value))
}

// orNull returns a plain document, with the JSON null in place of NULL.
func (d *Dialect) orNull(document sqlir.Expr) sqlir.Expr {
	document = d.Plain(document)
	if !document.Is(sqlir.Nullable) {
		return document
	}
	return sqlir.Coalesce(document, NullDocument)
}

// WithoutMember returns an object less the member that has a key.
func (d *Dialect) WithoutMember(object, key sqlir.Expr) sqlir.Expr {
	return d.Apply(removeMember, sqlir.Document, d.Plain(object), d.path(d.Plain(object), key))
}

// Length returns the number of elements of a slice.
func (d *Dialect) Length(slice sqlir.Expr) sqlir.Expr {
	return sqlir.WithOnlyTraits(d.ApplyFor(slice.Kind(), Length, sqlir.Int, d.Plain(slice)), 0)
}

// Element returns the element of a slice at an index, as a value of a kind.
func (d *Dialect) Element(slice, index sqlir.Expr, kind sqlir.Kind) sqlir.Expr {
	if slice.Kind() == sqlir.KindArray {
		return heldElement(d.ApplyFor(sqlir.KindArray, elementAt, storageOf(slice).element.typ(), slice, index), slice)
	}
	element := sqlir.WithTraits(d.Apply(elementAt, sqlir.Document, d.Plain(slice), index), sqlir.Nullable)
	if kind == sqlir.KindDocument {
		return element
	}
	return d.FromDocument(element, kind)
}

// heldElement returns e as an element of an array.
func heldElement(e, array sqlir.Expr) sqlir.Expr {
	e = sqlir.WithType(e, storageOf(array).element.typ())
	if e.Kind() == sqlir.KindText {
		return sqlir.WithTraits(e, sqlir.Collated)
	}
	return e
}

// Elements returns one row for each element of a slice, to be read under the given alias. Its one cell has a kind.
func (d *Dialect) Elements(alias *sqlir.Alias, slice sqlir.Expr, kind sqlir.Kind) *List {
	list := d.hooks.elements(d, &listBuilder{alias: alias}, d.Plain(slice), sqlir.Type{Kind: kind})
	switch {
	case slice.Kind() == sqlir.KindArray:
		list.Cells[0] = heldElement(list.Cells[0], slice)
	case kind != sqlir.KindDocument:
		list.Cells[0] = sqlir.WithOnlyTraits(d.fromValue(list.Cells[0], kind), 0)
	}
	return list
}

// Has returns whether a slice has the element e, in a form that an index can serve. It returns nil if there is none.
func (d *Dialect) Has(slice, e sqlir.Expr) sqlir.Expr {
	l := storageOf(slice).member
	value := sqlir.GoValue(e)
	if l == nil || value == nil || e.Is(sqlir.Nullable) || e.Kind() != storageOf(slice).element.kind {
		return nil
	}
	var operand sqlir.Expr
	if l == byInference { // only a whole array can take on the column's type
		one := &tree.Composite{Meta: tree.Meta{Type: tree.SliceOf(value.Info().Type)}, Elems: []tree.Expr{value}}
		operand = sqlir.Bare(SliceParam(one, sqlir.Array, "Array", d.storedEncoder(storageOf(slice).element)))
	} else {
		operand, _ = d.operand(l, e.Kind(), sqlir.Equals, e)
		operand = d.fill(lenient(around(storageOf(slice).cast, "ARRAY[{0}]")), sqlir.Array, sqlir.Bare(operand))
	}
	test := d.fill(strict("{0} @> {1}").indexed(sqlir.IndexEqual), sqlir.Bool, slice, operand)
	return sqlir.WithNotes(sqlir.IsTrue(test), EqualityNotes(heldElement(e, slice)))
}

// Append returns a slice with one more element. For a document that is a document too.
func (d *Dialect) Append(slice, element sqlir.Expr) sqlir.Expr {
	if slice.Kind() == sqlir.KindArray {
		sample := d.Element(slice, sqlir.Integer(0), element.Kind())
		return d.ApplyFor(sqlir.KindArray, appendElement, slice.Type(), slice, d.storedValue(element, sample))
	}
	return d.Apply(appendElement, d.Plain(slice).Type(), d.asArray(slice), d.orNull(element))
}

// Concat returns the elements of one slice, and then those of another.
func (d *Dialect) Concat(x, y sqlir.Expr) sqlir.Expr {
	if x.Kind() == sqlir.KindArray {
		return d.ApplyFor(sqlir.KindArray, concatArrays, x.Type(), x, y)
	}
	return d.Apply(concatArrays, d.Plain(x).Type(), d.asArray(x), d.asArray(y))
}

func (d *Dialect) asArray(document sqlir.Expr) sqlir.Expr {
	if sqlir.IsLiteral(document) || d.asCall(document, appendElement) != nil || d.asCall(document, concatArrays) != nil {
		return document
	}
	return sqlir.WithOnlyTraits(d.Apply(asArray, sqlir.Document, d.Plain(document)), 0)
}
