package engine

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// readComments takes the comments of t from the statement that made it, since SQLite has no others.
// One belongs to the column on whose line it starts, or else to the column that follows.
func readComments(t *dbschema.Table, create string) {
	db := dbschema.Database{FoldsColumns: true}
	owner := &t.Comment // of a comment on the line at hand
	depth := 0
	var previous sqltoken.Token
	for token := range sqltoken.All(create) {
		trailing, leading, _ := strings.Cut(create[previous.End():token.Offset], "\n")
		addComment(owner, trailing)
		if depth == 1 && previous.Is("(", ",") {
			owner = new(string) // a constraint has none
			if c := db.Column(t, token.Value()); c != nil {
				owner = &c.Comment
			}
		}
		addComment(owner, leading)
		if token.Is("(") {
			depth++
		} else if token.Is(")") {
			depth--
		}
		previous = token
	}
}

// addComment adds the words of text, which is only comments and space.
func addComment(comment *string, text string) {
	for line := range strings.Lines(text) {
		words := strings.TrimLeft(strings.TrimSpace(line), "-/*")
		*comment = strings.TrimSpace(*comment + " " + strings.TrimSpace(strings.TrimSuffix(words, "*/")))
	}
}

// shadowSuffixes end the names of the tables in which SQLite's own modules keep the rows of a virtual table.
var shadowSuffixes = strings.Fields("_config _content _data _docsize _idx _segdir _segments _stat _node _parent _rowid")

// markShadows says which tables only serve a virtual one.
func markShadows(tables []*dbschema.Table) {
	db := dbschema.Database{Tables: tables, FoldsTables: true}
	for _, virtual := range tables {
		for i := 0; virtual.Kind == dbschema.External && i < len(shadowSuffixes); i++ {
			if shadow := db.Table(virtual.Namespace, virtual.Name+shadowSuffixes[i]); shadow != nil {
				shadow.Belongs = "a part of the virtual table " + virtual.Name
			}
		}
	}
}
