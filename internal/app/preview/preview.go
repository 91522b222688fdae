// Package preview describes planned queries for people.
package preview

import (
	"go/token"
	"strings"

	"github.com/linqvet/linqvet/internal/base/plan"
)

// A Preview is the SQL of one query, for one dialect.
type Preview struct {
	Pos, End   token.Pos    `json:"-"`
	Func       string       `json:"func"`
	Dialect    string       `json:"dialect"`
	SQL        string       `json:"sql"` // comments mark the parts that a dynamic query may leave out
	Params     []Param      `json:"params,omitempty"`
	Structural []Structural `json:"structural,omitempty"`
	InGo       []string     `json:"inGo,omitempty"`      // what the last projection computes in Go
	Notes      []string     `json:"notes,omitempty"`     // where the SQL's meaning may differ from the Go's
	Plan       string       `json:"plan,omitempty"`      // the engine's plan, if it was asked for
	PlanError  string       `json:"planError,omitempty"` // why there is none
}

// A Param is a placeholder, and the Go expression that feeds it.
type Param struct {
	Placeholder string `json:"placeholder"`
	Expr        string `json:"expr"`
}

// A Structural is a structural parameter, and the functions that it can be.
type Structural struct {
	Name     string   `json:"name"`
	Variants []string `json:"variants"`
}

// Of returns the preview of s, a statement of q in f.
func Of(f *plan.Function, q *plan.Query, s *plan.Statement) Preview {
	sql := s.SQL.Preview()
	p := Preview{Pos: q.Pos, End: q.End, Func: f.Name, Dialect: s.Dialect, SQL: sql.SQL, InGo: s.InGo, Notes: append(s.Remarks(), s.Notes...)}
	for i, arg := range sql.Args {
		p.Params = append(p.Params, Param{sql.Placeholders[i], arg.Source})
	}
	for _, r := range f.Resolved {
		if r.Pos < q.End {
			p.Structural = append(p.Structural, Structural{r.Name, r.Variants})
		}
	}
	return p
}

// String returns the SQL, and the rest as comments below it.
func (p Preview) String() string {
	text := p.SQL
	for _, param := range p.Params {
		text += Comment(param.Placeholder + " = " + param.Expr)
	}
	for _, s := range p.Structural {
		text += Comment("structural: " + s.Name + " is " + strings.Join(s.Variants, " or "))
	}
	for _, expr := range p.InGo {
		text += Comment("in Go: " + expr)
	}
	for _, note := range p.Notes {
		text += Comment("note: " + note)
	}
	if p.Plan != "" {
		text += Comment("plan:\n  " + strings.ReplaceAll(p.Plan, "\n", "\n  "))
	}
	if p.PlanError != "" {
		text += Comment("no plan: " + p.PlanError)
	}
	return text
}

// Comment returns text as SQL comments, each on a new line.
func Comment(text string) string { return "\n-- " + strings.ReplaceAll(text, "\n", "\n-- ") }
