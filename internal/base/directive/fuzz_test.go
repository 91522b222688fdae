package directive

import (
	"go/ast"
	"strings"
	"testing"
)

// Each word is where its positions say, in order, and a template is part of the text.
func FuzzDirective(f *testing.F) {
	for _, seed := range []string{"ddl a.sql \"my dir/*.sql\" // why", "sql postgres: md5({0})", "sql {0}::text", "ignore call \"", "", " \u00a0x\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		comment := &ast.Comment{Slash: 1, Text: Marker + text}
		d, ok := Parse(comment)
		if !ok {
			t.Fatal("not a directive")
		}
		end := comment.Slash
		for _, w := range d.Words() {
			if written := comment.Text[w.Pos-1 : w.End-1]; w.Pos < end || written != w.Text && written != `"`+w.Text+`"` {
				t.Fatalf("word %q stands as %q", w.Text, written)
			}
			end = w.End
		}
		if template := d.Template(); !strings.HasSuffix(d.Text, template.Text) || !strings.HasPrefix(d.Text, template.Dialect) {
			t.Fatalf("template %q", template)
		}
	})
}
