package dialect

import (
	"fmt"
	"strings"
	"unicode"
)

// The patterns here serve strings that slicing may have cut inside a character.
// Go reads each byte of such a piece as U+FFFD, and so does the operation Repair.

// spacesInHex is a regular expression for a run of white space at either end of a string in hex.
var spacesInHex = func() string {
	var spaces []string
	for r := range rune(0x3001) {
		if unicode.IsSpace(r) {
			spaces = append(spaces, fmt.Sprintf("%X", string(r)))
		}
	}
	run := "(" + strings.Join(spaces, "|") + ")+"
	return "^" + run + "|" + run + "$"
}()

// strays is a regular expression for a leading byte without its followers, or a follower without its
// leader. C stands for a follower, and a digit for the leader of a character of so many bytes.
const strays = "2(?!C)|3(?!CC)|4(?!CCC)|(?<!2)(?<!3C)(?<!4CC)(?:(?<!3)(?<!4C)|(?!CC))(?:(?<!4)|(?!CCC))C"

var (
	// strayBytes is that for bytes read as Latin-1.
	strayBytes = strings.NewReplacer("C", `[\\x80-\\xbf]`, "2", `[\\xc0-\\xdf]`, "3", `[\\xe0-\\xef]`, "4", `[\\xf0-\\xff]`).Replace(strays)
	// straysInHex is that for bytes in hex, each after a colon.
	straysInHex = strings.NewReplacer("C", ":[89AB].", "2", ":[CD].", "3", ":E.", "4", ":F.").Replace(strays)
)
