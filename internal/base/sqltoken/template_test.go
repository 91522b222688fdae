package sqltoken

import (
	"slices"
	"testing"
)

func TestTemplate(t *testing.T) {
	want := []Token{
		{Kind: Word, Text: "a", Offset: 0},
		{Kind: Symbol, Text: "$", Offset: 1},
		{Kind: Symbol, Text: "[", Offset: 2},
		{Kind: Hole, Text: "{0:x}", Offset: 3},
		{Kind: String, Text: "'{'", Offset: 9},
		{Kind: String, Text: "'s'", Offset: 12},
		{Kind: Comment, Text: "/*'*/", Offset: 15},
		{Kind: Symbol, Text: "\t", Offset: 20},
		{Kind: Unclosed, Text: "{1", Offset: 21},
	}
	if got := slices.Collect(Template("a$[{0:x} '{''s'/*'*/\t{1")); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
