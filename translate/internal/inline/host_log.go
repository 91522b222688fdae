package inline

import (
	"go/token"
	"slices"
	"strconv"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A log is a slice to which a loop appends what the code after it has to know of
// its rounds. Each place that appends is a kind of entry, and they are numbered from 0.
type log struct {
	variable *tree.Var
	loop     *tree.Loop
	loops    int               // how many loops are around its loop
	fields   map[*tree.Var]int // which field of an entry holds each variable
	entries  []*tree.Composite // one for each kind
	isClosed bool              // the loop has ended
}

// newLog declares a log. The text describes its loop for people.
func (in *inliner) newLog(name, text string) *log {
	entry := &tree.Type{
		Kind:  tree.KindStruct,
		Pkg:   tree.Package{Path: in.PkgPath},
		Name:  name[:len(name)-1],
		Local: -in.nextOrdinal(), // the source's own local types are positive
	}
	l := &log{variable: in.temp(name, tree.SliceOf(entry)), loops: in.loops}
	l.loop = &tree.Loop{List: tree.RefTo(l.variable), Item: &tree.Var{Name: "each", Type: entry}, Text: text}
	in.declare(l.variable, nil)
	return l
}

// newEntry returns the entry for one more kind.
func (l *log) newEntry() *tree.Composite {
	entry := &tree.Composite{Meta: tree.Meta{Type: l.loop.Item.Type}, Fields: []int{}}
	l.entries = append(l.entries, entry)
	return entry
}

// store puts stored in the field of entry that is for the variable of ref, and returns the read of that field.
func (l *log) store(entry *tree.Composite, ref *tree.Ref, stored tree.Expr) tree.Expr {
	t := stored.Info().Type
	index, isKnown := l.fields[ref.Var]
	if !isKnown {
		index = l.addField(ref.Var.Name, t)
		put(&l.fields, ref.Var, index)
	}
	if !slices.Contains(entry.Fields, index) {
		entry.Fields = append(entry.Fields, index)
		entry.Elems = append(entry.Elems, stored)
	}
	return &tree.Field{Meta: tree.Meta{Origin: ref.Origin, Type: t}, X: tree.RefTo(l.loop.Item), Index: index}
}

func (l *log) addField(wanted string, t *tree.Type) (index int) {
	entry := l.loop.Item.Type
	name := wanted
	isTaken := func(f tree.StructField) bool { return f.Name == name }
	for n := 2; slices.ContainsFunc(entry.Fields, isTaken); n++ {
		name = wanted + strconv.Itoa(n)
	}
	entry.Fields = append(entry.Fields, tree.StructField{Name: name, Type: t})
	return len(entry.Fields) - 1
}

// emitEntry emits the statement that appends entry, if guard holds.
func (in *inliner) emitEntry(l *log, entry *tree.Composite, guard tree.Guard) {
	appended := &tree.Builtin{Meta: tree.Meta{Type: l.variable.Type}, Name: "append", Args: []tree.Expr{l.loop.List, entry}}
	record := trees.Assign(l.variable, appended)
	if guard.Cond != nil {
		record = &tree.If{Cond: guard.Cond, Then: []tree.Stmt{record}}
	}
	in.emit(record)
}

// close is for the end of the loop. If there are several kinds, the entries get a last field that says which each is.
func (l *log) close() {
	l.isClosed = true
	if len(l.entries) < 2 {
		return
	}
	index := l.addField("kind", tree.Int)
	for kind, entry := range l.entries {
		entry.Fields = slices.Insert(entry.Fields, 0, index)
		entry.Elems = slices.Insert(entry.Elems, 0, tree.Expr(tree.IntConst(kind)))
	}
}

// isKind returns whether the variable entry, of a closed log, is of some kind.
func (l *log) isKind(entry *tree.Var, kind int) tree.Expr {
	if len(l.entries) < 2 {
		return tree.BoolConst(true)
	}
	return tree.Test(tree.FieldOf(tree.RefTo(entry), len(entry.Type.Fields)-1), token.EQL, tree.IntConst(kind))
}
