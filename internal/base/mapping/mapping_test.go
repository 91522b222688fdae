package mapping_test

import (
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

func TestSnakeCase(t *testing.T) {
	for name, want := range map[string]string{
		"ID": "id", "CustomerID": "customer_id", "HTTPCode": "http_code", "UserIDs": "user_ids", "IDsSeen": "ids_seen",
		"Line2": "line2", "Line2Text": "line2_text", "Already_Split": "already_split", "ÉtatCivil": "état_civil", "APIUsers": "api_users",
	} {
		if got := mapping.SnakeCase(name); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// Whatever its tag, a field is skipped, reported, or a column with a usable name.
func FuzzTag(f *testing.F) {
	for _, seed := range []string{`db:"a,key,auto"`, `db:"-"`, `db:"-,"`, `db:",,key"`, `db:"a\x00"`, `db:"`, `json:"x"`, `db:"a, key"`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, tag string) {
		field := tree.StructField{Name: "Field", Type: tree.Int, Tag: tag}
		columns, problems := mapping.Columns(&tree.Type{Kind: tree.KindStruct, Fields: []tree.StructField{field}}, false)
		if problems != nil {
			return
		}
		if len(columns) != 1 || columns[0].Name == "" || strings.ContainsAny(columns[0].Name, ",\x00") {
			t.Fatalf("tag %q gives %v", tag, columns)
		}
	})
}
