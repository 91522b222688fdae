package dialect

import (
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A check is a condition that a write puts on a column that it uses, so that no value counts that cannot be read.
type check struct {
	sql         string
	raises      bool // it stops the statement, and so can stand anywhere; otherwise it only leaves the row out
	sparesEqual bool // no such value equals a value from Go, so a look-up needs no check
}

// Check returns the condition that a write puts on a column, or nil if there is none. isLookUp says that
// the write only finds rows by its value, and ownsRows that the column belongs to the rows to be written.
func (d *Dialect) Check(column *sqlir.Ref, isLookUp, ownsRows bool) sqlir.Expr {
	c := storageIn(column.Column.Type).check
	if c.sql == "" || c.sparesEqual && isLookUp || !c.raises && !ownsRows {
		return nil
	}
	return d.fill(lenient(c.sql), sqlir.Bool, column)
}

// jsonTypes has what documentType may give for each sort of JSON. A comma parts several names.
type jsonTypes struct{ null, object, boolean, integer, number, text string }

// of returns the types that encoding/json reads as a kind, or "" if that takes several sorts.
func (t jsonTypes) of(kind sqlir.Kind) string {
	switch kind {
	case sqlir.KindBool:
		return t.boolean
	case sqlir.KindInt:
		return t.integer
	case sqlir.KindFloat:
		return t.number
	case sqlir.KindText, sqlir.KindTime, sqlir.KindUUID:
		return t.text
	}
	return ""
}

// MemberChecks returns the conditions that a write puts on e, if e reads a member of a document.
// They leave out a row in which Go could not read it, and SQL would take it for zero or convert it.
func (d *Dialect) MemberChecks(e sqlir.Expr) []sqlir.Expr {
	if call := d.asCall(e, member); call != nil {
		return []sqlir.Expr{d.hasJSONType(call.Args[0], d.Values.json.object)}
	}
	call := d.asCall(e, memberValue)
	if call == nil {
		return nil
	}
	checks := []sqlir.Expr{d.hasJSONType(call.Args[0], d.Values.json.object)}
	if types := d.Values.json.of(call.Kind()); types != "" {
		part := sqlir.WithTraits(d.Apply(member, sqlir.Document, call.Args...), sqlir.Nullable)
		checks = append(checks, d.hasJSONType(part, types))
	}
	return checks
}

// hasJSONType returns whether a document is missing, null, or of one of the types.
func (d *Dialect) hasJSONType(document sqlir.Expr, types string) sqlir.Expr {
	var names []sqlir.Expr
	for name := range strings.SplitSeq(types+","+d.Values.json.null, ",") {
		names = append(names, sqlir.NewLiteral(sqlir.Text, quoted(name)))
	}
	typeName := d.Apply(documentType, sqlir.Text, d.orNull(document))
	return sqlir.InList(typeName, names)
}
