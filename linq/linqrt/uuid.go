package linqrt

import (
	"encoding/hex"
	"fmt"
	"strings"
)

// UUID reads cell i, which is 16 bytes or the text of a UUID.
func UUID[T ~[16]byte](r *Row, i int) T {
	text, _ := r.cell(i).text()
	if id, ok := parseUUID(text); ok {
		return id
	}
	return mismatch[T](r, i)
}

// UUIDArg encodes a UUID as text.
func UUIDArg[T ~[16]byte](id T) any { return formatUUID(id) }

func parseUUID(text string) (id [16]byte, ok bool) {
	if len(text) == len(id) {
		return [16]byte([]byte(text)), true
	}
	digits := strings.ReplaceAll(strings.Trim(strings.TrimPrefix(text, "urn:uuid:"), "{} "), "-", "")
	if len(digits) != hex.EncodedLen(len(id)) {
		return id, false
	}
	_, err := hex.Decode(id[:], []byte(digits))
	return id, err == nil
}

func formatUUID(id [16]byte) string {
	return fmt.Sprintf("%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}
