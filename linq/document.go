package linq

import (
	"encoding/json"
	"reflect"
)

// rawJSONType is jsontext.Value from Go 1.27 on, where json.RawMessage is an alias.
var rawJSONType = reflect.TypeFor[json.RawMessage]()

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
