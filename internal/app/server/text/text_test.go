package text

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"
)

const (
	inUTF8  = protocol.PositionEncodingKindUTF8
	inUTF16 = protocol.PositionEncodingKindUTF16
)

func at(line, character uint32) protocol.Position {
	return protocol.Position{Line: line, Character: character}
}

func TestOffset(t *testing.T) {
	const content = "é😀x\r\nb\rc\n"
	for _, c := range []struct {
		encoding protocol.PositionEncodingKind
		at       protocol.Position
		want     int
	}{
		{inUTF16, at(0, 1), 2},
		{inUTF16, at(0, 2), 2}, // between the halves of a pair
		{inUTF16, at(0, 3), 6},
		{inUTF16, at(0, 99), 7},
		{inUTF8, at(0, 3), 2},
		{inUTF8, at(0, 6), 6},
		{inUTF16, at(1, 0), 9},
		{inUTF16, at(2, 1), 12},
		{inUTF16, at(3, 0), 13},
		{inUTF16, at(1<<32-1, 1<<32-1), 13},
	} {
		if got := New([]byte(content), c.encoding).Offset(c.at); got != c.want {
			t.Errorf("%s %v is offset %d, want %d", c.encoding, c.at, got, c.want)
		}
	}
}

func TestEditsAgreeWithStringOperations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := []string{"a", "é", "😀", "\t", "\n", "\r\n", "世"}
	for encoding, width := range map[protocol.PositionEncodingKind]func(string) int{
		inUTF8:  func(s string) int { return len(s) },
		inUTF16: func(s string) int { return len(utf16.Encode([]rune(s))) },
	} {
		var parts []string
		position := func(n int) protocol.Position {
			lines := strings.Split(strings.Join(parts[:n], ""), "\n")
			return at(uint32(len(lines)-1), uint32(width(lines[len(lines)-1])))
		}
		d := New(nil, encoding)
		for range 500 {
			from := random.IntN(len(parts) + 1)
			to := min(from+random.IntN(2), len(parts))
			if got := d.Position(len(strings.Join(parts[:from], ""))); got != position(from) {
				t.Fatalf("%s: position %v, want %v in %q", encoding, got, position(from), d.Bytes)
			}
			inserted := alphabet[random.IntN(len(alphabet))]
			var err error
			if d, err = d.Replace(protocol.Range{Start: position(from), End: position(to)}, inserted); err != nil {
				t.Fatal(err)
			}
			parts = append(parts[:from:from], append([]string{inserted}, parts[to:]...)...)
			if want := strings.Join(parts, ""); string(d.Bytes) != want {
				t.Fatalf("%s: got %q, want %q", encoding, d.Bytes, want)
			}
		}
	}
}

func TestBackwardRangeIsAnError(t *testing.T) {
	if _, err := New([]byte("abc"), inUTF16).Replace(protocol.Range{Start: at(0, 2), End: at(0, 1)}, ""); err == nil {
		t.Error("no error")
	}
}

func TestConform(t *testing.T) {
	for content, want := range map[string]string{"a\r\nb": "x\r\ny", "a\nb": "x\ny", "a": "x\ny"} {
		if got := New([]byte(content), inUTF16).Conform([]byte("x\ny")); got != want {
			t.Errorf("in %q: got %q, want %q", content, got, want)
		}
	}
}
