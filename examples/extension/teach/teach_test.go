package teach_test

import (
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/samber/lo"

	"github.com/linqvet/linqvet/examples/extension/teach"
	"github.com/linqvet/linqvet/translate"
)

// An operator is found by name, so a misspelt or moved one would silently do nothing.
// The tools themselves are tested in internal/test/e2e.
func TestOperatorsNameRealFunctions(t *testing.T) {
	for _, f := range []any{lo.Filter[int, []int], lo.Map[int, int]} {
		name, _, _ := strings.Cut(runtime.FuncForPC(reflect.ValueOf(f).Pointer()).Name(), "[")
		if !slices.ContainsFunc(teach.Extension.Operators, func(op translate.Operator) bool { return op.Func == name }) {
			t.Errorf("no operator for %s", name)
		}
	}
}
