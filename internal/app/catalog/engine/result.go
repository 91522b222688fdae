package engine

import (
	"slices"
	"strings"
)

// A Result is a column of what a statement gives.
type Result struct {
	Name   string
	Family Family // "" if the engine does not say, or if it is none of those
}

// A Family is a sort of type, as a message names it.
type Family string

// The families.
const (
	Numbers  Family = "a number"
	Texts    Family = "text"
	Instants Family = "a time"
)

// familyOf returns the family of a type, as a server names it for a result.
func familyOf(typeName string) Family {
	name := strings.TrimPrefix(strings.ToLower(typeName), "unsigned ")
	for family, names := range familyMembers {
		if slices.Contains(strings.Fields(names), name) {
			return family
		}
	}
	return ""
}

var familyMembers = map[Family]string{
	Numbers:  "int2 int4 int8 float4 float8 numeric tinyint smallint mediumint int bigint decimal float double",
	Texts:    "text varchar bpchar char tinytext mediumtext longtext",
	Instants: "date timestamp timestamptz datetime",
}
