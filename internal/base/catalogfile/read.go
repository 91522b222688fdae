package catalogfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
)

// ErrNewer is in the error about a file that a later release wrote.
var ErrNewer = errors.New("upgrade linqgen and the linter")

func damaged(format string, args ...any) error {
	return fmt.Errorf("%s is damaged: %s; run linqgen pull", Name, fmt.Sprintf(format, args...))
}

// parse reads the text of a catalog. With an error it still returns the
// sections that it could make out, and marks those that are not whole as lost.
// A lost one has the lines that could be read, the first of each that comes twice.
func parse(text string) ([]*Section, error) {
	var r reader
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		err := r.line(line)
		if errors.Is(err, ErrNewer) {
			return nil, err
		}
		if err != nil {
			r.fail(damaged("%v, in the line %.60q", err, line))
		}
	}
	if r.section != nil {
		r.fail(damaged("the part about %s has no end", r.section.Struct))
	}
	if !r.hasFormat {
		r.fail(damaged("it does not say which format it has"))
	}
	return r.sections, r.err
}

type reader struct {
	hasFormat bool
	sections  []*Section
	section   *Section // the one that has not ended yet
	table     *dbschema.Table
	err       error // the first
}

func (r *reader) fail(err error) {
	r.err = cmp.Or(r.err, err)
	if r.section != nil {
		r.section.Lost = true
	}
}

func (r *reader) line(line string) error {
	if number, ok := strings.CutPrefix(line, formatMarker); ok {
		return r.format(number)
	}
	switch keyword, rest, _ := strings.Cut(line, " "); {
	case slices.Contains([]string{"<<<<<<<", "|||||||", "=======", ">>>>>>>"}, keyword):
		return errors.New("a merge has left its mark")
	case keyword == schemaKeyword:
		return r.startSection(rest)
	case r.section == nil:
		return errors.New("no schema is named")
	case line == endKeyword:
		r.section = nil
		return nil
	case keyword == tableKeyword:
		return r.startTable(rest)
	case r.table == nil:
		return errors.New("no table is named")
	default:
		return r.addToTable(keyword, rest)
	}
}

func (r *reader) format(number string) error {
	version, err := strconv.Atoi(number)
	if err != nil || version < 1 {
		return errors.New("the format is no number")
	}
	if version > formatVersion {
		return fmt.Errorf("%s has format %d, and this tool only knows format %d; %w", Name, version, formatVersion, ErrNewer)
	}
	r.hasFormat = true
	return nil
}

func (r *reader) startSection(text string) error {
	if r.section != nil {
		r.fail(damaged("the part about %s has no end", r.section.Struct))
	}
	r.table = nil
	r.section = &Section{Database: new(dbschema.Database)}
	err := schemaRecord(r.section).read(text)
	if earlier := Lookup(r.sections, r.section.Struct, r.section.Dialect); earlier != nil {
		r.section = earlier
		return errors.New("the schema comes twice")
	}
	r.sections = append(r.sections, r.section)
	return err
}

func (r *reader) startTable(text string) error {
	r.table = new(dbschema.Table)
	if err := tableRecord(r.table).read(text); err != nil {
		return err
	}
	if !slices.Contains(kinds, r.table.Kind) {
		return errors.New("the kind is unknown")
	}
	if slices.ContainsFunc(r.section.Tables, func(t *dbschema.Table) bool { return t.FullName() == r.table.FullName() }) {
		return errors.New("the table comes twice")
	}
	r.section.Tables = append(r.section.Tables, r.table)
	return nil
}

func (r *reader) addToTable(keyword, text string) error {
	switch keyword {
	case columnKeyword:
		return r.addColumn(text)
	case indexKeyword:
		index := new(dbschema.Index)
		r.table.Indexes = append(r.table.Indexes, index)
		return indexRecord(index).read(text)
	case foreignKeyKeyword:
		key := new(dbschema.ForeignKey)
		r.table.ForeignKeys = append(r.table.ForeignKeys, key)
		return foreignKeyRecord(key).read(text)
	}
	return errors.New("the first word is unknown")
}

func (r *reader) addColumn(text string) error {
	column := new(dbschema.Column)
	if err := columnRecord(column).read(text); err != nil {
		return err
	}
	switch {
	case !slices.Contains(generations, column.Generation):
		return errors.New("the generation is unknown")
	case slices.ContainsFunc(column.Holds, func(f dbschema.Form) bool { return !slices.Contains(forms, f) }):
		return errors.New("a form is unknown")
	case slices.ContainsFunc(r.table.Columns, func(c *dbschema.Column) bool { return c.Name == column.Name }):
		return errors.New("the column comes twice")
	}
	r.table.Columns = append(r.table.Columns, column)
	return nil
}

// read fills the fields of r from what follows its keyword.
func (r record) read(text string) (err error) {
	for _, field := range r.values {
		if text, err = readField(field, text); err != nil {
			return err
		}
	}
	for text != "" {
		var name string
		name, text = cutBefore(text, " =")
		i := slices.IndexFunc(r.attributes, func(a attribute) bool { return a.name == name })
		if i < 0 {
			return fmt.Errorf("%.20q is unknown", name)
		}
		if isSet, isFlag := r.attributes[i].field.(*bool); isFlag {
			*isSet = true
			text = strings.TrimLeft(text, " ")
			continue
		}
		value, hasValue := strings.CutPrefix(text, "=")
		if !hasValue {
			return fmt.Errorf("%s has no value", name)
		}
		if text, err = readField(r.attributes[i].field, value); err != nil {
			return err
		}
	}
	return nil
}

// readField reads the items at the start of text, which commas separate, into a field.
func readField(field any, text string) (rest string, err error) {
	var items []string
	for more := true; more; {
		var item string
		if item, text, err = cutItem(text); err != nil {
			return "", err
		}
		items = append(items, item)
		text, more = strings.CutPrefix(text, ",")
	}
	switch field := field.(type) {
	case *string:
		if len(items) > 1 {
			return "", errors.New("a list stands for one value")
		}
		*field = items[0]
	case *[]string:
		*field = items
	case *[]dbschema.Form:
		*field = convertAll[dbschema.Form](items)
	}
	return strings.TrimLeft(text, " "), nil
}

func cutItem(text string) (item, rest string, err error) {
	if !strings.HasPrefix(text, `"`) {
		item, rest = cutBefore(text, ` ,="`)
		if item == "" {
			return "", "", errors.New("a value is missing")
		}
		return item, rest, nil
	}
	quoted, err := strconv.QuotedPrefix(text)
	if err != nil {
		return "", "", errors.New("a quoted value is not valid")
	}
	item, err = strconv.Unquote(quoted)
	return item, text[len(quoted):], err
}

// cutBefore cuts text before the first of some characters, or at its end.
func cutBefore(text, characters string) (before, rest string) {
	if i := strings.IndexAny(text, characters); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}

// Lookup returns the section of a struct for a dialect, or nil.
func Lookup(sections []*Section, structName, dialect string) *Section {
	for _, s := range sections {
		if s.Struct == structName && s.Dialect == dialect {
			return s
		}
	}
	return nil
}
