package generate

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A twin writes the methods of one query function.
type twin struct {
	gosrc.Printer
	*plan.Method
	queries          map[*tree.Run]*plan.Query
	values           []*tree.Type // the function's results, less a query and an error
	firstFingerprint string
	numbers          map[*tree.Run]int // from 1
	hasCallbacks     bool              // a query runs in a function literal
	returnsError     bool              // the function returns an error of its own

	scope     *scope
	db        string                 // how the body spells its connection
	paramVars map[paramKey]*tree.Var // the variables that hold the parameters of queries
	exits     []exit                 // outermost first
	isInBatch bool                   // db is the batch of a loop
	site      *site                  // nil outside a run
}

func newTwin(f *plan.Function) *twin {
	t := &twin{Method: f.Method, queries: map[*tree.Run]*plan.Query{}, paramVars: map[paramKey]*tree.Var{}}
	t.Expr = t.expr
	t.Stmt = t.stmt
	t.numbers = map[*tree.Run]int{}
	for i, q := range f.Queries {
		t.queries[q.Run] = q
		t.numbers[q.Run] = i + 1
	}
	t.hasCallbacks = hasCallbacks(t.Body)
	t.values = t.Func.Type.Results
	if t.Row != nil {
		t.values = t.values[1:]
	}
	t.values, t.returnsError = withoutError(t.values)
	return t
}

// methods returns the methods that stand in for a query function.
//
// Go refuses a variable that nothing reads, and dropping one may leave another
// unread. So it prints them again until a pass learns nothing new.
func methods(f *plan.Function, im *imports) string {
	t := newTwin(f)
	t.firstFingerprint = t.FirstFingerprint()
	var live map[*tree.Var]bool
	aliases := map[string]bool{}
	for {
		knownAliases := len(aliases)
		t.scope = newScope(im, live, aliases)
		t.Names = t.scope
		text := t.declarations()
		for _, v := range slices.Concat(t.parameters(), t.Body.Results) {
			t.scope.reads[v] = true
		}
		sameReads := live != nil && maps.Equal(live, t.scope.reads)
		if sameReads && len(aliases) == knownAliases {
			return text
		}
		live = t.scope.reads
	}
}

var placeholder = regexp.MustCompile(`\$\w+|@([\w/]+\.)?\w+`)

// code formats a snippet. In it, $name is one of our variables, @Name is of the
// run-time package, and @path.Name is of the standard library.
func (t *twin) code(format string, args ...any) string {
	return fmt.Sprintf(placeholder.ReplaceAllStringFunc(format, t.expand), args...)
}

// expand returns the Go for one placeholder of a snippet.
func (t *twin) expand(match string) string {
	if match == "$db" {
		return t.db
	}
	if variable, ok := strings.CutPrefix(match, "$"); ok {
		return t.scope.own[variable]
	}
	symbol := strings.TrimPrefix(match, "@")
	if path, name, ok := strings.Cut(symbol, "."); ok {
		return t.Symbol(tree.Symbol{Pkg: tree.Package{Path: path, Name: path}, Name: name})
	}
	return t.Support(symbol)
}

// printAll returns each of list as Go.
func (t *twin) printAll(list []tree.Expr) []string {
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = t.Print(e)
	}
	return texts
}

// commas joins the items that are not empty.
func commas(items ...string) string {
	return strings.Join(slices.DeleteFunc(items, func(item string) bool { return item == "" }), ", ")
}
