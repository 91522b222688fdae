package catalog

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// checkConflictKey reports a write that meets rows by a key which is no unique index. MySQL would run it, and store the key twice.
func (w write) checkConflictKey() bool {
	op := w.statement.Op
	key := w.keyColumns()
	if !meetsRows(op) || !w.table.Kind.HasConstraints() || key == nil {
		return true
	}
	isIndexOfKey := func(index *dbschema.Index) bool {
		return canConflict(index) && slices.Equal(slices.Sorted(slices.Values(index.Columns)), key)
	}
	keyIsRowid := len(key) == 1 && isRowid(w.source.schema.Column(w.table, key[0]))
	if keyIsRowid || slices.ContainsFunc(w.table.Indexes, isIndexOfKey) {
		w.checkCapture(key)
		return true
	}
	advice := "return the fields of one from the key function, or add one"
	if op == tree.Upsert {
		advice = "tag the fields of one as the key, or add one"
	}
	isNew := w.fault("conflict key", "this %s finds its row by %s, and %s in %s has no unique index on just that; %s",
		op, strings.Join(key, ", "), w.table.FullName(), w.source.name, advice)
	if fields := w.nearestKey(key); isNew && fields != nil && op == tree.Upsert {
		w.offerKeyTags(fields)
	} else if isNew && fields != nil {
		w.offerKeyFunction(fields)
	}
	return false
}

func canConflict(index *dbschema.Index) bool { return isKey(index) && !index.Deferrable }

// keyColumns returns the sorted names of the columns by which the write meets rows.
func (w write) keyColumns() (key []string) {
	for _, name := range w.statement.Write.Keys {
		column := w.source.schema.Column(w.table, name)
		if column == nil {
			return nil // it is reported as missing
		}
		key = append(key, column.Name)
	}
	slices.Sort(key)
	return key
}

// checkCapture reports another unique index by which MySQL, which takes no key, could find the row to change.
func (w write) checkCapture(key []string) {
	if w.source.dialect != engine.MySQL || w.statement.Op == tree.InsertNew {
		return
	}
	for _, index := range w.table.Indexes {
		hasWholeKey := !slices.ContainsFunc(key, func(name string) bool { return !slices.Contains(index.Columns, name) })
		if !index.Unique || hasWholeKey && !index.Prefix || slices.ContainsFunc(index.Columns, w.neverCollides) {
			continue
		}
		w.fault("capture", "MySQL changes the row that collides on any unique index, so this %s by %s could change another row through index %s (%s) of %s in %s; "+
			"use UpdateReturning and then Insert, or InsertNew and then Update",
			w.statement.Op, strings.Join(key, ", "), index.Name, strings.Join(index.Columns, ", "), w.table.FullName(), w.source.name)
		return
	}
}

// neverCollides reports whether the insert leaves a column to the engine, and that gives it a fresh value or NULL.
func (w write) neverCollides(name string) bool {
	column := w.source.schema.Column(w.table, name)
	if column == nil || w.isAmong(w.statement.Write.Written, column) {
		return false
	}
	isNull := column.Default == "" && column.Generation == ""
	return isNull || column.IsNumbered() || strings.Contains(strings.ToLower(column.Default), "uuid")
}

// nearestKey returns the fields of the unique index that has most of the columns of key, or nil if no index has fields.
func (w write) nearestKey(key []string) (nearest []mapping.Column) {
	most := -1
	for _, index := range w.table.Indexes {
		var fields []mapping.Column
		shared := 0
		for _, name := range index.Columns {
			if field, ok := w.fieldOf(w.source.schema.Column(w.table, name)); ok {
				fields = append(fields, field)
			}
			if slices.Contains(key, name) {
				shared++
			}
		}
		if canConflict(index) && len(fields) == len(index.Columns) && shared > most {
			nearest = fields
			most = shared
		}
	}
	return nearest
}

func (w write) offerKeyTags(key []mapping.Column) {
	var changes []change
	for _, field := range w.statement.Write.Columns {
		switch isWanted := slices.ContainsFunc(key, func(c mapping.Column) bool { return c.Name == field.Name }); {
		case isWanted && field.Nullable:
			return
		case isWanted && !field.Key:
			changes = append(changes, change{field: field.Field.Pos, option: "key"})
		case !isWanted && field.Key:
			changes = append(changes, change{field: field.Field.Pos, dropsKey: true})
		}
	}
	w.offerFix(changes...)
}

// offerKeyFunction offers a lambda that picks the fields of key, in place of the one that the write has.
func (w write) offerKeyFunction(key []mapping.Column) {
	call := operatorCall(w.in, w.statement.Write.At)
	if call == nil || len(operands(w.in, call)) < 2 {
		return
	}
	old, ok := operands(w.in, call)[1].(*ast.FuncLit)
	if !ok || len(old.Type.Params.List[0].Names) == 0 {
		return
	}
	row := old.Type.Params.List[0].Names[0]
	var names, values, declarations []string
	var result string
	for _, field := range key {
		result, ok = w.fieldType(row, field)
		if !ok {
			return
		}
		names = append(names, field.Field.Name)
		values = append(values, row.Name+"."+field.Field.Name)
		declarations = append(declarations, field.Field.Name+" "+result)
	}
	value := values[0]
	if len(key) > 1 {
		result = "struct{ " + strings.Join(declarations, "; ") + " }"
		value = result + "{" + strings.Join(values, ", ") + "}"
	}
	w.offerEdits("Find the row by "+strings.Join(names, " and "),
		analysis.TextEdit{Pos: old.Type.Params.End(), End: old.End(), NewText: []byte(" " + result + " { return " + value + " }")})
}

// fieldType spells the type of a field of row. It fails if the file of row does not import what that needs.
func (w write) fieldType(row *ast.Ident, field mapping.Column) (spelt string, ok bool) {
	variable := w.in.Info.Defs[row]
	if variable == nil || row.Name == "_" {
		return "", false
	}
	member, _, _ := types.LookupFieldOrMethod(variable.Type(), false, w.in.Pkg, field.Field.Name)
	if member == nil {
		return "", false
	}
	ok = true
	spelt = types.TypeString(member.Type(), func(p *types.Package) string {
		if p == w.in.Pkg {
			return ""
		}
		_, found := variable.Parent().LookupParent(p.Name(), row.Pos())
		imported, isImport := found.(*types.PkgName)
		ok = ok && isImport && imported.Imported().Path() == p.Path()
		return p.Name()
	})
	return spelt, ok
}
