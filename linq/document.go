package linq

import (
	"encoding/json"
	"reflect"
)

// rawJSONType is jsontext.Value from Go 1.27 on, where json.RawMessage is an alias.
var rawJSONType = reflect.TypeFor[json.RawMessage]()

// encodesItself reports whether a t that is tagged json is stored without
// encoding/json: as the bytes that it is, or by its Scan and Value.
func encodesItself(t reflect.Type) bool {
	t = payloadType(t)
	return isBytes(t) && t != rawJSONType || scansAndValues(t)
}

// normalizeDocument replaces the addressable v with what is left of it after
// it is written as JSON and read back. Raw JSON is only checked, and keeps its text.
func normalizeDocument(v reflect.Value) error {
	text, err := json.Marshal(v.Addr().Interface())
	if err != nil {
		return err
	}
	if payloadType(v.Type()) == rawJSONType {
		detach(v, normalized, 0)
		return nil
	}
	v.SetZero()
	return json.Unmarshal(text, v.Addr().Interface())
}
