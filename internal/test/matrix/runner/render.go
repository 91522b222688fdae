package runner

import (
	"reflect"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
)

// render writes a result as the text by which it is compared.
func (s *session) render(v reflect.Value, anyOrder bool) string {
	switch {
	case v.Type().Name() == "Out":
		return s.renderSetFields(v)
	case anyOrder || v.Kind() == reflect.Slice && v.Type().Elem().Name() == "Out":
		var rows []string
		for _, row := range v.Seq2() {
			rows = append(rows, s.render(row, false))
		}
		if anyOrder {
			slices.Sort(rows)
		}
		return "[" + strings.Join(rows, " ") + "]"
	}
	text := oracle.Render(v.Interface())
	if s.batch.NilEmpty {
		return strings.ReplaceAll(text, oracle.EmptySlice, "[]")
	}
	return text
}

// renderSetFields leaves out the zero fields, since each projection uses only a few of Out's.
func (s *session) renderSetFields(out reflect.Value) string {
	var fields []string
	for field, value := range out.Fields() {
		if text := s.render(value, false); text != s.render(reflect.Zero(field.Type), false) {
			fields = append(fields, field.Name+":"+text)
		}
	}
	return "{" + strings.Join(fields, " ") + "}"
}
