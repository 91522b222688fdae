package generate

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// isBuiltFromRows reports whether s is an insert for which linqrt makes the statements.
func isBuiltFromRows(s *plan.Statement) bool { return s.Write != nil && s.Write.Rows != nil }

// write is statement for one that changes a table.
func (t *twin) write(s *plan.Statement) (build, call string) {
	w := s.Write
	switch {
	case w.Pieces != nil:
		return "", t.insertPieces(s)
	case w.Rows != nil:
		return "", t.code("@InsertAll($ctx, $db, %q, %s, %d, %s, %s)", t.Func.Name, quote(w.Head), len(w.Args), t.Print(w.Rows), t.tupleOf(w))
	case w.Steps != nil:
		return t.inSteps(s)
	}
	stmt := t.site.stmt
	build = t.build(stmt, s.SQL)
	switch {
	case w.Fallback != nil:
		return t.upsert(s, build)
	case w.Count.Fragments != nil && t.scope.Live(t.site.run.Into):
		count := t.local("count")
		build += t.newStatement(count) + t.build(count, w.Count)
		return build, t.code("@ExecMatched($ctx, &%s, &%s)", count, stmt)
	case s.Projector == nil:
		return build, t.code("@Exec($ctx, &%s)", stmt)
	case w.Echo:
		return build, t.code("@Echo($ctx, &%s, %d, %s)", stmt, w.AutoAt, t.reader(s.Projector))
	case s.Op == tree.Insert || s.Op == tree.Upsert:
		return build, t.fetch("ReturningOne", s)
	}
	return build, t.fetch("Returning", s)
}

// upsert is write for an Upsert that chooses at run time: it inserts a row
// that has no key yet, and otherwise runs s, which buildUpsert builds.
func (t *twin) upsert(s *plan.Statement, buildUpsert string) (build, call string) {
	const choice = "if %s {\n%s} else {\n%s}\n"
	w := s.Write
	buildInsert := t.build(t.site.stmt, w.Fallback.SQL)
	if !w.Echo {
		build = t.code(choice, t.Header(w.Fresh), buildInsert, buildUpsert)
		return build, t.fetch("ReturningOne", s)
	}
	// The two statements differ in the column that the engine numbers.
	numbered := t.local("numbered")
	buildInsert = t.code("%s = %d\n", numbered, w.Fallback.Write.AutoAt) + buildInsert
	build = t.code("%s := %d\n", numbered, w.AutoAt) + t.code(choice, t.Header(w.Fresh), buildInsert, buildUpsert)
	return build, t.code("@Echo($ctx, &%s, %s, %s)", t.site.stmt, numbered, t.reader(s.Projector))
}

// tupleOf returns a function that appends the arguments for one row.
func (t *twin) tupleOf(w *plan.Write) string {
	record := t.scope.Declare(w.Row)
	args := t.code("$args")
	if w.Args != nil {
		for _, arg := range w.Args {
			args += ",\n" + t.Print(arg.Value)
		}
		args = "append(" + args + ",\n)"
	}
	return t.code("func($args []any, %s %s) []any {\nreturn %s\n}", record, t.Type(w.Row.Type), args)
}

// fields collects those of a struct literal, and leaves out the zero ones.
type fields struct{ strings.Builder }

func (f *fields) add(name, code string) { fmt.Fprintf(&f.Builder, "%s: %s,\n", name, code) }

func (f *fields) text(name, sql string) {
	if sql != "" {
		f.add(name, quote(sql))
	}
}

func (f *fields) flag(name string, isSet bool) {
	if isSet {
		f.add(name, "true")
	}
}

// insertPieces returns the call that runs an insert whose text depends on its rows.
func (t *twin) insertPieces(s *plan.Statement) string {
	w := s.Write
	pieces := w.Pieces
	var f fields
	f.text("Query", t.Func.Name)
	f.text("Into", pieces.Into)
	f.add("Columns", fmt.Sprintf("%#v", pieces.Columns))
	f.add("Values", strconv.Quote(pieces.Values))
	f.add("Args", t.tupleOf(w))
	if pieces.Conflict.Fragments != nil {
		f.add("Conflict", t.code("func(%s *@Statement) {\n%s}", t.site.stmt, t.fragments(t.site.stmt, pieces.Conflict.Fragments, "")))
	}
	if pieces.Key != nil && (pieces.Changes || pieces.Select != "") {
		f.add("Key", fmt.Sprintf("%#v", pieces.Key))
	}
	if pieces.Primary != nil && pieces.Select != "" {
		f.add("Primary", fmt.Sprintf("%#v", pieces.Primary))
	}
	f.flag("Changes", pieces.Changes)
	f.flag("OneByOne", pieces.OneByOne)
	f.flag("SkipsTaken", pieces.SkipsTaken)
	function := "InsertCounted"
	if s.Projector != nil {
		function = "InsertRows"
		f.text("Returning", pieces.Returning)
		f.add("Width", strconv.Itoa(s.Columns))
		f.add("Read", t.reader(s.Projector))
	}
	f.text("Select", pieces.Select)
	f.text("Auto", pieces.Auto)
	if s.Op == tree.Insert || s.Op == tree.Upsert {
		function = "InsertOne"
	}
	return t.code("%s($ctx, $db, @Insert[%s]{\n%s}, %s)", t.Support(function), t.Type(w.Row.Type), f.String(), t.Print(w.Rows))
}

// inSteps is write for one that finds the keys of its rows first. linqrt sees where those go as the statements are built.
func (t *twin) inSteps(s *plan.Statement) (build, call string) {
	steps := s.Write.Steps
	find := t.local("find")
	build = t.newStatement(find) + t.build(find, steps.Find) + t.fragments(t.site.stmt, s.SQL.Fragments, "")
	var f fields
	f.add("Find", "&"+find)
	f.add("Write", "&"+t.site.stmt)
	if s.Projector != nil {
		reread := t.local("reread")
		build += t.newStatement(reread) + t.fragments(reread, steps.Reread.Fragments, "")
		f.add("Reread", "&"+reread)
	}
	f.add("Keys", strconv.Itoa(len(s.Write.Keys)))
	f.flag("Rekeys", steps.Rekeys)
	f.flag("Deletes", steps.Deletes)
	f.flag("Whole", steps.Whole)
	found := t.code("@Found{\n%s}", f.String())
	if s.Projector == nil {
		return build, t.code("@ExecFound($ctx, %s)", found)
	}
	return build, t.code("@ReturningFound($ctx, %s, %d, %s)", found, s.Columns, t.reader(s.Projector))
}
