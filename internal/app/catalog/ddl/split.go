package ddl

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// displayCommands are the commands of the sqlite3 shell that change no schema.
var displayCommands = []string{
	".bail", ".changes", ".databases", ".echo", ".eqp", ".header", ".headers", ".indexes", ".mode",
	".nullvalue", ".print", ".schema", ".separator", ".tables", ".timeout", ".timer", ".width",
}

// split yields the statements of p, or the fault that ends it.
func split(p part) iter.Seq2[Statement, *Error] {
	return func(yield func(Statement, *Error) bool) {
		s := splitter{part: p}
		for {
			first, ok := s.next()
			switch {
			case !ok:
				return
			case first.Is(";"):
				continue
			case first.Is("."):
				if fault := s.shellCommand(first); fault != nil {
					yield(Statement{}, fault)
					return
				}
				continue
			}
			if statement, fault := s.statement(first); !yield(statement, fault) || fault != nil {
				return
			}
		}
	}
}

type splitter struct {
	part
	offset  int // of the next token
	counted int // the offset that line is the number of
}

func (s *splitter) next() (sqltoken.Token, bool) {
	t, ok := sqltoken.Next(s.text, s.offset)
	if ok {
		s.offset = t.End()
	}
	return t, ok
}

// lineOf must be given tokens in order.
func (s *splitter) lineOf(t sqltoken.Token) int {
	s.line += strings.Count(s.text[s.counted:t.Offset], "\n")
	s.counted = t.Offset
	return s.line
}

func (s *splitter) shellCommand(dot sqltoken.Token) *Error {
	line, _, _ := strings.Cut(s.text[dot.Offset:], "\n")
	s.offset = dot.Offset + len(line)
	if name := strings.Fields(line)[0]; !slices.Contains(displayCommands, name) {
		return &Error{Line: s.lineOf(dot), Cause: "the shell command " + name + " is not run; list every SQL file in //linq:ddl"}
	}
	return nil
}

// statement reads up to the semicolon that ends a statement. The body of a
// trigger has semicolons of its own, and ends with "; END".
func (s *splitter) statement(first sqltoken.Token) (Statement, *Error) {
	line := s.lineOf(first)
	var last sqltoken.Token
	mayBeTrigger := first.Is("CREATE")
	inTrigger := false
	for t, ok := first, true; ok; t, ok = s.next() {
		if t.Is(";") && !inTrigger {
			break
		}
		switch {
		case t.Kind == sqltoken.Unclosed:
			opening := t.Text[:1]
			if opening == "/" {
				opening = "/*"
			}
			return Statement{}, &Error{Line: s.lineOf(t), Cause: "this " + opening + " is never closed"}
		case t.Kind != sqltoken.String && !utf8.ValidString(t.Text):
			// In comments and data the code page does not matter.
			return Statement{}, &Error{Line: s.lineOf(t), Cause: "a name is not valid UTF-8; save the file as UTF-8"}
		case mayBeTrigger:
			inTrigger = t.Is("TRIGGER")
			mayBeTrigger = t.Is("CREATE", "TEMP", "TEMPORARY")
		case t.Is("END") && last.Is(";"):
			inTrigger = false
		}
		last = t
	}
	return Statement{line, s.text[first.Offset:last.End()]}, nil
}
