package scaffold

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/goimport"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// A printer writes what is new in a model, for one file. Its text is yet to be formatted.
type printer struct {
	*model
	imports *goimport.File
}

func (p *printer) symbol(path, name string) string {
	qualifier := p.imports.Qualifier(path, path[strings.LastIndex(path, "/")+1:])
	if qualifier == "" {
		return name
	}
	return qualifier + "." + name
}

func (p *printer) typ(t *tree.Type) string {
	return t.Format(func(t *tree.Type) string { return p.symbol(t.Pkg.Path, t.Name) })
}

// schemaStruct returns the declaration of a new schema struct, with the given directives.
func (p *printer) schemaStruct(directives []string) string {
	return comment(p.name+` is the database: each field is a table. This file is yours; "linqgen init" only adds to it.`) +
		"//\n" + strings.Join(directives, "\n") + "\ntype " + p.name + " struct {\n" + p.tableFields() + "}\n\n"
}

// tableFields returns the new fields of the schema struct.
func (p *printer) tableFields() (text string) {
	for _, t := range p.tables {
		if !t.isNew {
			continue
		}
		var options []string
		if t.real.Namespace != p.namespace && t.real.Home != p.namespace {
			options = []string{"schema=" + t.real.Home}
		}
		text += fmt.Sprintf("%s %s[%s] %s\n", t.field, p.symbol(tree.LinqPath, "Table"), t.row, p.tag(t.field, t.real.Name, options))
	}
	return text
}

// tag returns the tag for a field, or "" if it needs none.
func (p *printer) tag(field, name string, options []string) string {
	if mapping.Name(tree.StructField{Name: field}, p.exact) == name {
		name = ""
	}
	if name == "" && options == nil {
		return ""
	}
	tag := "db:" + strconv.Quote(strings.Join(append([]string{name}, options...), ","))
	if !strconv.CanBackquote(tag) {
		return strconv.Quote(tag)
	}
	return "`" + tag + "`"
}

// declarations returns the new row types, methods and enums.
func (p *printer) declarations() string {
	var b strings.Builder
	for _, t := range p.tables {
		if t.isNew {
			b.WriteString(p.rowType(t) + p.defaults(t))
		}
		for _, h := range t.helpers {
			b.WriteString(p.helper(h))
		}
	}
	for _, e := range p.enums {
		if e.constants != nil {
			b.WriteString(enumType(e))
		}
	}
	return b.String()
}

func (p *printer) rowType(t *table) string {
	doc := fmt.Sprintf("%s is a row of the %s.", t.row, describeTable(t.real))
	switch {
	case !t.real.Kind.HasConstraints():
		doc += " The database cannot tell which of its columns are never NULL."
	case !t.hasKey():
		doc += " It has no key, which Upsert needs."
	}
	text := comment(doc)
	if t.real.Comment != "" {
		text += "//\n" + comment(t.real.Comment)
	}
	return text + "type " + t.row + " struct {\n" + p.columnFields(t.columns) + "}\n\n"
}

// columnFields returns the lines of a row type for those of its columns that are new.
func (p *printer) columnFields(columns []*column) (text string) {
	for _, c := range columns {
		switch {
		case !c.isNew:
		case c.typ == nil:
			text += comment(c.remark)
		default:
			text += comment(c.real.Comment) + c.field + " " + p.typ(c.typ) + " " + p.tag(c.field, c.real.Name, c.options)
			if c.remark != "" {
				text += " // " + c.remark
			}
			text += "\n"
		}
	}
	return text
}

// defaults returns the method Defaults of a row type, or "" if Go can compute none of them.
func (p *printer) defaults(t *table) string {
	receiver := initial(t.row)
	var known, unknown string
	for _, c := range t.columns {
		switch {
		case slices.Contains(c.options, "generated"):
			unknown += comment("Only the database computes " + c.field + ".")
		case !slices.Contains(c.options, "default"):
		case p.defaultValue(c) == "":
			unknown += comment("Only the database computes " + c.field + ": " + c.real.Default)
		default:
			known += receiver + "." + c.field + " = " + p.defaultValue(c) + "\n"
		}
	}
	if known == "" {
		return ""
	}
	return comment(defaultsMethod+" stands in for the database in memory. An insert keeps what it sets for the fields that were zero.") +
		fmt.Sprintf("func (%s *%s) %s() {\n%s%s}\n\n", receiver, t.row, defaultsMethod, known, unknown)
}

func enumType(e *enum) string {
	text := comment(e.typ.Name+" is a label of "+e.of+".") + "type " + e.typ.Name + " string\n\n" +
		comment("The values of "+e.typ.Name+".") + "const (\n"
	for i, label := range e.labels {
		text += fmt.Sprintf("%s %s = %q\n", e.constants[i], e.typ.Name, label)
	}
	return text + ")\n\n"
}

const commentWidth = 110

// comment returns text as lines of a comment. Whatever it holds, no tool takes those for more than text.
func comment(text string) (lines string) {
	line := ""
	for _, word := range strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }) {
		if line != "" && len(line)+len(word) >= commentWidth {
			lines += "//" + line + "\n"
			line = ""
		}
		if line == "" && (word == "+build" || strings.HasPrefix(word, "linq:") || strings.HasPrefix(word, "go:")) {
			word = strconv.Quote(word)
		}
		line += " " + word
	}
	if line == "" {
		return lines
	}
	return lines + "//" + line + "\n"
}
