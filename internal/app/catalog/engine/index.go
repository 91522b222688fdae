package engine

import (
	"fmt"
	"hash/crc32"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// An Index is one that a table could have.
type Index struct {
	Table   *dbschema.Table
	Columns []*dbschema.Column
}

// maxIndexName is the length in bytes that every engine takes.
const maxIndexName = 63

func (x Index) name() string {
	words := []string{x.Table.Name}
	for _, c := range x.Columns {
		words = append(words, c.Name)
	}
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, strings.Join(words, "_"))
	suffix := "_idx"
	if len(name)+len(suffix) > maxIndexName {
		suffix = fmt.Sprintf("_%08x_idx", crc32.ChecksumIEEE([]byte(name)))
		name = strings.ToValidUTF8(name[:maxIndexName-len(suffix)], "")
	}
	return name + suffix
}

// Create returns the statement that creates x.
func (x Index) Create(dialect string) string { return x.create(dialect, x.name()) }

// create quotes every name, since each engine and version reserves other words.
func (x Index) create(dialect, name string) string {
	mark := `"`
	if dialect == MySQL {
		mark = "`"
	}
	columns := make([]string, len(x.Columns))
	for i, c := range x.Columns {
		columns[i] = sqltoken.Quote(c.Name, mark)
		if dialect == MySQL && (strings.HasSuffix(c.Type, "text") || strings.HasSuffix(c.Type, "blob")) {
			columns[i] += "(63)" // only a prefix can be indexed, and this one fits even tinytext
		}
	}
	index := sqltoken.Quote(name, mark)
	table := sqltoken.Quote(x.Table.Name, mark)
	if namespace := x.Table.Namespace; namespace != "" && dialect == SQLite {
		index = sqltoken.Quote(namespace, mark) + "." + index
	} else if namespace != "" {
		table = sqltoken.Quote(namespace, mark) + "." + table
	}
	return fmt.Sprintf("CREATE INDEX %s ON %s (%s)", index, table, strings.Join(columns, ", "))
}
