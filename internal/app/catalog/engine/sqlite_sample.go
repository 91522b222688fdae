//go:build cgo

package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// The bounds of a sample.
const (
	sampleRows   = 200         // from each end of a table
	searchRows   = 2000        // from each end, for the values of a column that is NULL in all of those
	sampleLength = 80          // characters of a value; no time is longer
	viewLimit    = time.Second // a view may read all of its tables before it gives a row
)

// Sample answers probes from the defaults of their columns, and from the rows in the
// files of a database, if any are given. The probes of one table must be next to each other.
func Sample(ctx context.Context, files []DatabaseFile, probes []*Probe, limit time.Duration) error {
	if err := sampleDefaults(ctx, probes, limit); err != nil || len(files) == 0 {
		return err
	}
	return sampleRowsOf(ctx, files, probes, limit)
}

func sampleRowsOf(ctx context.Context, files []DatabaseFile, probes []*Probe, limit time.Duration) (err error) {
	file, err := openFile(files[0].Path, limit)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	err = file.within(ctx, func() error {
		for _, attached := range files[1:] {
			if _, err := file.query("ATTACH ? AS ?", readOnlyURI(attached.Path), attached.Namespace); err != nil {
				return err
			}
		}
		rows, err := file.query("PRAGMA encoding")
		for _, p := range probes {
			if err == nil && p.Column.Charset != "" {
				p.Charset = rows[0][0]
			}
		}
		return err
	})
	for len(probes) > 0 && err == nil {
		end := slices.IndexFunc(probes, func(p *Probe) bool { return p.Table != probes[0].Table })
		if end < 0 {
			end = len(probes)
		}
		err = sampleTable(ctx, file, probes[:end])
		probes = probes[end:]
	}
	return err
}

// sampleTable leaves a column unsampled if only the application can compute it, or if its view is slow.
func sampleTable(ctx context.Context, file *sandbox, probes []*Probe) error {
	table := probes[0].Table
	errSlow := errors.New("the view is slow")
	if table.Kind == dbschema.View {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, viewLimit, errSlow)
		defer cancel()
	}
	err := file.within(ctx, func() error {
		if err := file.findZero(probes); err != nil {
			return err
		}
		mayHaveMore, err := file.sample(probes, sampleRows, "")
		if err != nil && !needsApplication(err) {
			return err
		}
		if err == nil && !mayHaveMore {
			return nil
		}
		for _, p := range probes {
			if p.Seen != nil {
				continue
			}
			filter := "WHERE " + sqltoken.Quote(p.Column.Name, `"`) + " NOT NULL"
			if _, err := file.sample([]*Probe{p}, searchRows, filter); err != nil && !needsApplication(err) {
				return err
			}
		}
		return nil
	})
	if err == nil || errors.Is(err, errSlow) {
		return nil
	}
	return fmt.Errorf("sampling %s: %w", table.FullName(), err)
}

// findZero sets the HasZero of the probe that is about the rowid, if one is.
func (b *sandbox) findZero(probes []*Probe) error {
	i := slices.IndexFunc(probes, func(p *Probe) bool { return p.Column.IsNumbered() && p.Table.Kind.HasConstraints() })
	if i < 0 {
		return nil
	}
	rows, err := b.query(zeroQuery(probes[i].Table, probes[i].Column, `"`))
	probes[i].HasZero = len(rows) > 0
	return err
}

// needsApplication reports whether err is about a function, collation or module that this SQLite lacks.
func needsApplication(err error) bool {
	_, isMissing := reasonAfter(err, "no such ")
	_, isUnknown := reasonAfter(err, "unknown function")
	return isMissing || isUnknown
}

// sample looks at some rows from each end of a table, and takes the values of the first that pass a filter.
// It reports whether the table may have rows that it has not seen.
func (b *sandbox) sample(probes []*Probe, rows int, filter string) (mayHaveMore bool, err error) {
	table := probes[0].Table
	var names, summaries []string
	for _, p := range probes {
		name := sqltoken.Quote(p.Column.Name, `"`)
		names = append(names, name)
		summaries = append(summaries, fmt.Sprintf("json_group_array(DISTINCT %s COLLATE BINARY)", spellValue(name, p.Meaning)))
	}
	var ends []string
	for _, order := range endsOf(table) {
		end := fmt.Sprintf("SELECT %s FROM %s %s LIMIT %d", strings.Join(names, ", "), sqliteName(table), order, rows)
		ends = append(ends, fmt.Sprintf("SELECT count(*), %s FROM (SELECT * FROM (%s) %s LIMIT %d)", strings.Join(summaries, ", "), end, filter, sampleRows))
	}
	values := make([][]value, len(probes))
	for _, query := range ends {
		result, err := b.query(query)
		if err != nil {
			return false, err
		}
		for i, summary := range result[0][1:] {
			found, err := readValues(summary)
			if err != nil {
				return false, err
			}
			values[i] = append(values[i], found...)
		}
		mayHaveMore = result[0][0] == fmt.Sprint(sampleRows)
		if !mayHaveMore && filter == "" {
			break
		}
	}
	for i, p := range probes {
		p.Seen = formsOf(values[i], p.Meaning)
	}
	return mayHaveMore, nil
}

// endsOf returns the clauses that give the first rows of a table, and the last if that needs no sort.
func endsOf(t *dbschema.Table) []string {
	if !t.Kind.HasConstraints() {
		return []string{""}
	}
	// An index that covers the columns would give the least values, and not the oldest.
	if slices.ContainsFunc(t.Columns, func(c *dbschema.Column) bool { return c.Hidden }) {
		return []string{"ORDER BY rowid", "ORDER BY rowid DESC"}
	}
	if len(t.Indexes) > 0 && t.Indexes[0].Primary {
		key := sqltoken.Quote(t.Indexes[0].Columns[0], `"`)
		return []string{"ORDER BY " + key, "ORDER BY " + key + " DESC"}
	}
	return []string{""}
}

// spellValue returns SQL for the storage class of an operand and, where that matters, a colon and its text.
func spellValue(operand string, meaning Meaning) string {
	if meaning == Themselves {
		return "typeof(" + operand + ")"
	}
	return fmt.Sprintf("typeof(%s) || coalesce(':' || iif(typeof(%[1]s) = 'blob', '', substr(%[1]s, 1, %d)), '')", operand, sampleLength)
}

// readValues reads a JSON array of what [spellValue] gives.
func readValues(array string) ([]value, error) {
	var spellings []string
	if err := json.Unmarshal([]byte(array), &spellings); err != nil {
		return nil, err
	}
	var values []value
	for _, spelling := range spellings {
		if class, text, _ := strings.Cut(spelling, ":"); class != "null" {
			values = append(values, value{dbschema.Form(class), text})
		}
	}
	return values, nil
}

// sampleDefaults sets the OfDefault of each probe. It computes the defaults in an empty sandbox.
func sampleDefaults(ctx context.Context, probes []*Probe, limit time.Duration) error {
	b, err := newSandbox(ctx, limit)
	if err != nil {
		return err
	}
	err = b.within(ctx, func() error {
		for _, p := range probes {
			if p.Meaning == Themselves || p.Column.Default == "" {
				continue
			}
			values, err := b.defaultOf(p)
			if _, refused := errors.AsType[*Refusal](err); err != nil && !refused {
				return err
			}
			// A default such as 0 or '' may only stand for "none".
			forms := formsOf(values, p.Meaning)
			if len(values) == 1 && forms[0] != values[0].class && (p.Meaning == Booleans || !isVagueTime(values[0])) {
				p.OfDefault = forms
			}
		}
		return nil
	})
	return errors.Join(err, b.Close())
}

func (b *sandbox) defaultOf(p *Probe) ([]value, error) {
	expression := "(" + p.Column.Default + "\n)" // it may end in a comment
	// A default that is a name, as in DEFAULT f, is a string.
	if first, _ := sqltoken.Next(p.Column.Default, 0); first.Text == p.Column.Default && b.compile("SELECT "+expression) != nil {
		expression = sqltoken.Quote(first.Value(), "'")
	}
	switch affinity(p.Column.Type) {
	case "TEXT":
		expression = "CAST(" + expression + " AS TEXT)"
	case "INT", "NUM", "REAL": // these store text that spells a number as that number
		expression = fmt.Sprintf("iif(CAST(%s AS NUMERIC) = %[1]s, CAST(%[1]s AS NUMERIC), %[1]s)", expression)
	}
	rows, err := b.query("SELECT json_array(" + spellValue("x", p.Meaning) + ") FROM (SELECT " + expression + " AS x)")
	if err != nil {
		return nil, err
	}
	return readValues(rows[0][0])
}
