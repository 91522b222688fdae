package catalogfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/dbschema"
)

const goSource = banner + `

package %s

// The real tables of this package's schema structs. To bring them up to date, run "linqgen pull".
const _ = %s
`

// Source returns the file for a package. The order of the sections and of their tables does not matter.
func Source(packageName string, sections []*Section) []byte {
	return fmt.Appendf(nil, goSource, packageName, "`"+format(sections)+"`")
}

func format(sections []*Section) string {
	var w writer
	w.WriteString(formatMarker + strconv.Itoa(formatVersion) + "\n")
	byStruct := func(a, b *Section) int {
		return cmp.Or(cmp.Compare(a.Struct, b.Struct), cmp.Compare(a.Dialect, b.Dialect))
	}
	for _, s := range slices.SortedFunc(slices.Values(sections), byStruct) {
		w.section(s)
	}
	return w.String()
}

type writer struct{ strings.Builder }

func (w *writer) section(s *Section) {
	w.record("\n", schemaRecord(s))
	tables := s.Tables
	if s.Lost {
		tables = nil
	}
	byName := func(a, b *dbschema.Table) int {
		return cmp.Or(cmp.Compare(a.Namespace, b.Namespace), cmp.Compare(a.Name, b.Name))
	}
	for _, t := range slices.SortedFunc(slices.Values(tables), byName) {
		w.record("\n", tableRecord(t))
		for _, c := range t.Columns {
			w.record("\t", columnRecord(c))
		}
		for _, x := range t.Indexes {
			w.record("\t", indexRecord(x))
		}
		for _, k := range t.ForeignKeys {
			w.record("\t", foreignKeyRecord(k))
		}
	}
	w.record("\n", record{keyword: endKeyword})
}

func (w *writer) record(prefix string, r record) {
	w.WriteString(prefix + r.keyword)
	for _, field := range r.values {
		w.WriteString(" " + cmp.Or(spell(field), `""`))
	}
	for _, a := range r.attributes {
		if isSet, isFlag := a.field.(*bool); isFlag {
			if *isSet {
				w.WriteString(" " + a.name)
			}
		} else if text := spell(a.field); text != "" {
			w.WriteString(" " + a.name + "=" + text)
		}
	}
	w.WriteString("\n")
}

// spell returns the text of a field, or "" if the field is empty.
func spell(field any) string {
	var items []string
	switch field := field.(type) {
	case *string:
		if *field != "" {
			items = []string{*field}
		}
	case *[]string:
		items = slices.Clone(*field)
	case *[]dbschema.Form:
		items = convertAll[string](*field)
	}
	for i, item := range items {
		items[i] = quote(item)
	}
	return strings.Join(items, ",")
}

// quote makes any text one word, on one line, that a raw string literal can hold.
func quote(text string) string {
	needsQuotes := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.()[]':", r)
	}
	if text != "" && !strings.ContainsFunc(text, needsQuotes) {
		return text
	}
	return strings.ReplaceAll(strconv.Quote(text), "`", `\x60`)
}
