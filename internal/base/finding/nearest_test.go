package finding_test

import (
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
)

func TestNearest(t *testing.T) {
	names := []string{"query", "inline", "order_id", "order_ids", "ddl"}
	for written, want := range map[string]string{
		"query":    "query",
		"qurey":    "query",
		"quer":     "query",
		"querry":   "query",
		"inlane":   "inline",
		"OrderID":  "order_id",
		"OrderIDs": "order_ids",
		"orderix":  "order_id",
		"quote":    "",
		"d":        "",
		"":         "",
	} {
		if got := finding.Nearest(written, names); got != want {
			t.Errorf("%q: got %q, want %q", written, got, want)
		}
	}
}
