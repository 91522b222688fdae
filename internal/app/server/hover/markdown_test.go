package hover

import (
	"bytes"
	"html"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
)

// A real Markdown parser must find the same elements whatever the text, and
// give the text back.
func TestTextStaysText(t *testing.T) {
	pieces := strings.Fields("` `` ``` ~~~ * ** _ __ [ ] ( ) ! < > & # - + = | \\ 1 . a b_c <b> &amp; &#35; [x](y) ![x](y) http://a.example www.a.example a@b.example --- é")
	pieces = append(pieces, " ", " ", "    ", "\n", "\n\n", "\t")
	shape := regexp.MustCompile(`(?s)^<pre><code class="language-sql">([^<]*)\n</code></pre>\n<p><strong>Title</strong></p>\n<ul>\n<li>([^<]*)</li>\n<li><code>([^<]*)</code></li>\n</ul>\n$`)
	parser := goldmark.New(goldmark.WithExtensions(extension.GFM))
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		var text string
		for range 1 + random.IntN(6) {
			text += pieces[random.IntN(len(pieces))]
		}
		if strings.TrimSpace(text) == "" {
			continue
		}
		var m markdown
		m.block("sql", text)
		m.list("Title", []string{prose(text), code(text)})
		var out bytes.Buffer
		if err := parser.Convert([]byte(m.String()), &out); err != nil {
			t.Fatal(err)
		}
		got := shape.FindStringSubmatch(out.String())
		if got == nil {
			t.Fatalf("%q broke out:\n%s\n%s", text, m.String(), &out)
		}
		for i, want := range []string{strings.TrimRight(text, "\n"), oneLine(text), oneLine(text)} {
			if html.UnescapeString(got[i+1]) != want {
				t.Fatalf("%q came back as %q:\n%s", want, html.UnescapeString(got[i+1]), m.String())
			}
		}
	}
}

func TestOrdinaryProseHasNoBackslash(t *testing.T) {
	const text = "order_id < 3 && a * b > c.Total (see SQLite's rules): 1 - 2"
	if got := prose(text); got != text {
		t.Errorf("got %s", got)
	}
}
