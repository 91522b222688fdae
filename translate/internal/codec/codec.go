// Package codec turns trees into bytes and back, for analysis facts.
//
// encoding/gob would not do: it loses the identity of variables and labels,
// and cannot follow the cycles in recursive types. Positions are left out,
// because they mean nothing to another process.
//
// The bytes are one value and then its checksum. Every number is a varint.
//
//	bool, integer      its number
//	struct             its fields, in order
//	slice              absent, or its length and its elements
//	node               absent, or its index in nodeTypes and the pointer to it
//	constant           absent, or its kind and its text
//	pointer, string    absent; or firstUse and the content; or n, for the nth that was written
//
// Only the build that wrote the bytes reads them, so the format has no version.
package codec

import (
	"go/constant"
	"go/token"
	"hash/crc32"
	"reflect"

	"github.com/linqvet/linqvet/translate/tree"
)

// The numbers that stand in place of a length, an index or a reference.
const (
	absent   = -1 // nil, or the empty string
	firstUse = 0  // the content follows
)

// nodeTypes lists the types that stand behind the interfaces of a parsed tree.
var nodeTypes = typesOf(
	&tree.Const{}, &tree.Zero{}, &tree.Ref{}, &tree.Global{}, &tree.Func{}, &tree.MethodValue{},
	&tree.Field{}, &tree.Call{}, &tree.Builtin{}, &tree.Unary{}, &tree.Binary{}, &tree.Convert{},
	&tree.Assert{}, &tree.Index{}, &tree.Slice{}, &tree.Composite{}, &tree.Lambda{}, &tree.Cond{},
	&tree.Let{}, &tree.Opaque{}, &tree.Declare{}, &tree.Assign{}, &tree.Do{}, &tree.If{}, &tree.For{},
	&tree.Range{}, &tree.Block{}, &tree.Branch{}, &tree.Return{}, &tree.Unsupported{}, &tree.SelectStmt{},
)

func typesOf(values ...any) (list []reflect.Type) {
	for _, value := range values {
		list = append(list, reflect.TypeOf(value))
	}
	return list
}

var (
	posType      = reflect.TypeFor[token.Pos]()
	originType   = reflect.TypeFor[tree.Origin]()
	constantType = reflect.TypeFor[constant.Value]()
)

func isPosition(t reflect.Type) bool { return t == posType || t == originType }

const checksumSize = crc32.Size

func checksum(data []byte) uint32 { return crc32.ChecksumIEEE(data) }
