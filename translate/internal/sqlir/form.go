package sqlir

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// A Form is a parsed template of SQL, such as "instr({0}, {1}) > 0".
type Form struct {
	// These follow from the text.
	Texts   []string // around the holes
	Holes   []Hole
	Prec    Prec
	Selects int // how often it has the keyword SELECT

	// These are declared by whoever supplies the text.
	Name   string   // for messages and for naming a column; nothing is looked up by it
	Strict bool     // it is NULL wherever one of its arguments is
	Costly bool     // it takes much longer for each row than a comparison does
	Window bool     // it has OVER
	Opaque bool     // a user wrote it, so it may give another value each time
	Index  IndexUse // how an index on its first hole can serve it

	// AfterOver is the end of an aggregate's text that follows the call itself, and so the OVER of a window.
	AfterOver string
}

// An IndexUse is a way in which an index finds the rows that meet a condition.
type IndexUse uint8

// The uses of an index.
const (
	NoIndex IndexUse = iota
	IndexEqual
	IndexRange
)

// A Hole is a place for an argument: {0}, or {0:name} for that argument inside the wrapper of that name.
type Hole struct {
	Arg  int
	Via  string
	Prec Prec // what stands here must bind at least this tightly
}

// ParseForm parses a template. Braces inside quotes are text. It rejects what
// would change the statement around it.
func ParseForm(template string) (*Form, error) {
	p := formParser{template: template}
	for token := range sqltoken.Template(template) {
		if err := p.token(token); err != nil {
			return nil, err
		}
	}
	switch {
	case p.depth > 0:
		return nil, errors.New("a parenthesis or CASE is not closed")
	case len(p.words) == 0:
		return nil, errors.New("it has no SQL")
	case slices.Contains(p.outermost, ","):
		return nil, errors.New("it is a list, not one expression")
	}
	form := p.form
	form.Texts = append(form.Texts, template[p.textStart:])
	form.Prec = precedenceOf(p.outermost)
	for i, at := range p.holeAt {
		if !isDelimited(p.words, at) {
			form.Holes[i].Prec = PrecAtom
		}
	}
	return &form, nil
}

type formParser struct {
	template  string
	form      Form
	textStart int      // the offset just past the latest hole
	words     []string // the tokens so far, in upper case
	outermost []string // those of them outside parentheses and CASE
	holeAt    []int    // for each hole, its index in words
	depth     int
}

func (p *formParser) token(token sqltoken.Token) error {
	if err := p.checkHarmless(token); err != nil {
		return err
	}
	if token.Kind == sqltoken.Hole {
		if err := p.hole(token); err != nil {
			return err
		}
	}
	word := strings.ToUpper(token.Text)
	if word == ")" || word == "END" {
		p.depth--
		if p.depth < 0 {
			return fmt.Errorf("%s closes nothing", token.Text)
		}
	}
	p.words = append(p.words, word)
	if p.depth == 0 {
		p.outermost = append(p.outermost, word)
	}
	switch word {
	case "(", "CASE":
		p.depth++
	case "SELECT":
		p.form.Selects++
	}
	return nil
}

// checkHarmless rejects a token that would end the statement, hide the rest of it, or add a placeholder.
func (p *formParser) checkHarmless(token sqltoken.Token) error {
	rest := p.template[token.Offset:]
	if token.Kind == sqltoken.Unclosed {
		if strings.HasPrefix(rest, "/*") {
			return errors.New("a comment is not closed")
		}
		return fmt.Errorf("%c is not closed", rest[0])
	}
	startsComment := strings.HasPrefix(rest, "--") || token.Is("#") && !strings.HasPrefix(rest, "#>")
	if startsComment || token.Is(";", "?", "$", "\x00") {
		return fmt.Errorf("%q outside quotes would change the statement around it", rest[0])
	}
	return nil
}

func (p *formParser) hole(token sqltoken.Token) error {
	number, via, _ := strings.Cut(token.Text[1:len(token.Text)-1], ":")
	arg, err := strconv.Atoi(number)
	if err != nil || arg < 0 {
		return fmt.Errorf("%s is not the number of an argument", token.Text)
	}
	p.form.Texts = append(p.form.Texts, p.template[p.textStart:token.Offset])
	p.form.Holes = append(p.form.Holes, Hole{Arg: arg, Via: via})
	p.holeAt = append(p.holeAt, len(p.words))
	p.textStart = token.End()
	return nil
}

var (
	opensValue  = []string{"(", ",", "THEN", "ELSE"}
	closesValue = []string{")", ",", "AS", "WHEN", "ELSE", "END", "USING"}
)

// isDelimited reports whether any expression can stand at words[at] without parentheses.
func isDelimited(words []string, at int) bool {
	if at == 0 || at == len(words)-1 {
		return len(words) == 1
	}
	return slices.Contains(opensValue, words[at-1]) && slices.Contains(closesValue, words[at+1])
}

// precedenceOf returns how tightly a template surely binds, given its outermost words.
func precedenceOf(words []string) Prec {
	words = withoutCasts(words)
	has := func(wanted ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
	}
	switch {
	case isAtom(words):
		return PrecAtom
	case has("OR", "XOR", "AND", "NOT", "BETWEEN"):
		return PrecOr
	case has("=", "<", ">", "LIKE", "IS", "IN"):
		return PrecCompare
	case has("+", "-", "*", "/", "%", "DIV") && !slices.ContainsFunc(words, isForeignToArithmetic):
		return PrecAdd
	}
	return PrecOther
}

// withoutCasts removes each trailing ::type, which binds most tightly of all.
func withoutCasts(words []string) []string {
	for n := len(words); n > 3 && words[n-3] == ":" && words[n-2] == ":"; n = len(words) {
		words = words[:n-3]
	}
	return words
}

// isAtom reports whether words are one token, one parenthesis, one CASE or one call.
func isAtom(words []string) bool {
	switch len(words) {
	case 1:
		return true
	case 2:
		return words[0] == "(" || words[0] == "CASE"
	case 3:
		return words[1] == "(" && isName(words[0]) && words[0] != "NOT"
	}
	return false
}

// isForeignToArithmetic reports whether a word is other than an operand, a parenthesis or an arithmetic operator.
func isForeignToArithmetic(word string) bool {
	return !isName(word) && !strings.Contains("(){'+-*/%", word[:1])
}

func isName(word string) bool {
	for token := range sqltoken.Template(word) {
		return token.Kind == sqltoken.Word
	}
	return false
}
