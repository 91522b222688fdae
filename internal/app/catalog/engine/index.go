package engine

import (
	"fmt"
	"hash/crc32"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// An Index is one that a table could have.
type Index struct {
	Table   *Table
	Columns []*Column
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

// create returns the CREATE INDEX of x. Every name is quoted, since each engine
// and version reserves other words. If set, length gives a column's prefix length.
func (x Index) create(name, mark string, length func(*Column) string) string {
	columns := make([]string, len(x.Columns))
	for i, c := range x.Columns {
		columns[i] = sqltoken.Quote(c.Name, mark)
		if length != nil {
			columns[i] += length(c)
		}
	}
	return fmt.Sprintf("CREATE INDEX %s ON %s (%s)", sqltoken.Quote(name, mark), sqltoken.Quote(x.Table.Name, mark), strings.Join(columns, ", "))
}
