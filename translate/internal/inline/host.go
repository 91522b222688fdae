package inline

import (
	"fmt"
	"go/constant"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// hostFlow is what a frame of host code knows of its control flow.
type hostFlow struct {
	exit    *junction                 // where an inlined call returns to; nil if the function stays one
	outputs []value                   // for each result of an inlined call, the object or the variable that takes it, or nil
	jumps   map[*tree.Label]*junction // where break and continue go
	atGoto  *state                    // the state at a goto, which is taken to hold at any label

	yields           bool // its first result is a query, whose rows its caller reads
	paramsFromCaller bool // see [Options.CheckedAtCalls]
}

// noResult is the type of a call that gives no value.
var noResult = &tree.Type{Kind: tree.KindTuple}

// hostFunction writes the frame's lambda as a function of plain Go, with the given parameters.
func (in *inliner) hostFunction(fr *frame, params []*tree.Var) *tree.Lambda {
	out := &tree.Lambda{Meta: fr.meta(fr.lambda)}
	out.Body = in.collect(func() {
		for _, param := range params {
			v := in.adopt(fr, param)
			out.Params = append(out.Params, v)
			if fr.host.paramsFromCaller {
				in.markFromCaller(v)
			}
		}
		for i, result := range fr.lambda.Results {
			if i == 0 && fr.host.yields {
				in.define(fr, result, zero(tree.Meta{Type: result.Type}))
			} else {
				v := in.adopt(fr, result)
				v.Assigned = v.Assigned || hasDefer(fr.lambda) // a return assigns it, and a deferred call sees that
				out.Results = append(out.Results, v)
			}
		}
		in.hostStmts(fr, fr.lambda.Body)
	})
	return out
}

// hostStmts writes a list of statements, as far as they can be reached.
func (in *inliner) hostStmts(fr *frame, list []tree.Stmt) {
	for _, s := range list {
		if in.state == nil {
			if fr.host.atGoto == nil {
				return
			}
			in.state = fr.host.atGoto.fork()
		}
		in.hostStmt(fr, s)
	}
}

// hostPath writes a list of statements whose end leads to j.
func (in *inliner) hostPath(fr *frame, list []tree.Stmt, j *junction) {
	in.hostStmts(fr, list)
	in.arrive(j, nil)
}

func (in *inliner) hostStmt(fr *frame, s tree.Stmt) {
	switch s := s.(type) {
	case *tree.Declare:
		in.hostDeclare(fr, s)
	case *tree.Assign:
		in.hostAssign(fr, s)
	case *tree.Do:
		in.hostDo(fr, s)
	case *tree.If:
		j := in.newJunction()
		in.hostIf(fr, s, j, nil)
		if exit := fr.host.exit; exit != nil && len(exit.arrivals) == 1 && exit.tests == nil && isGuardClause(fr.lambda, s) {
			exit.tests = j.tests
		}
		in.join(j)
	case *tree.For:
		in.hostFor(fr, s)
	case *tree.Range:
		in.hostRange(fr, s)
	case *tree.Block:
		j := in.newJunction()
		put(&fr.host.jumps, s.Label, j)
		in.emitBlock(j, func() { in.hostPath(fr, s.Body, j) })
		in.join(j)
	case *tree.Branch:
		in.jump(fr.host.jumps[s.Label], s.Keyword, nil)
	case *tree.Return:
		in.hostReturn(fr, s)
	case *tree.SelectStmt:
		in.hostSelect(fr, s)
	case *tree.Unsupported:
		in.hostUnsupported(fr, s)
	}
}

func (in *inliner) hostSelect(fr *frame, s *tree.SelectStmt) {
	j := in.newJunction()
	out := &tree.SelectStmt{StmtMeta: fr.stmtMeta(s), Cases: make([]tree.Case, len(s.Cases))}
	for i, c := range s.Cases {
		comm := in.tidyStmts(fr, c.Comm)
		if last := len(comm) - 1; last >= 0 { // Go evaluates the operands of all the cases first
			in.emit(comm[:last]...)
			out.Cases[i].Comm = comm[last:]
		}
	}
	before := in.state
	for i, c := range s.Cases {
		in.state = before.fork()
		out.Cases[i].Body = in.collectUnder(fmt.Sprint("case ", i+1, " of the select"), func() { in.hostPath(fr, c.Body, j) })
	}
	in.emit(out)
	in.join(j)
}

// hostUnsupported checks the queries inside a statement that cannot be copied.
func (in *inliner) hostUnsupported(fr *frame, s *tree.Unsupported) {
	in.refuse(fr.origin(s.Origin), finding.Unsupported,
		"%s cannot be copied into the generated method; move it into a function that has no query", s.What)
	before := in.state.fork()
	in.hostStmts(fr, s.Body)
	in.state = before
	if s.What == "goto" {
		fr.host.atGoto = before.fork()
	}
}

func (in *inliner) hostDo(fr *frame, s *tree.Do) {
	out := &tree.Do{StmtMeta: fr.stmtMeta(s), Keyword: s.Keyword}
	switch call, isCall := s.X.(*tree.Call); {
	case s.Keyword == token.ILLEGAL:
		in.discard(in.eval(fr, s.X))
		return
	case isCall:
		out.X = in.laterCall(fr, in.evalSite(fr, call), s.Keyword)
	default:
		out.X = in.evalAsGo(fr, s.X)
	}
	in.emit(out)
}

// discard emits what is left to do of an expression whose value is not used.
func (in *inliner) discard(v value) {
	if isOnDatabase(v) || isResults(v) || isObjectAddress(v) {
		return
	}
	out := &tree.Do{StmtMeta: tree.StmtMeta{Origin: originOf(v)}, X: in.asGo(v)}
	in.emit(out)
	if gosrc.IsPanic(out) {
		in.state = nil
	}
}

func panicWith(text string) tree.Stmt {
	message := &tree.Const{Meta: tree.Meta{Type: tree.String}, Value: constant.MakeString(text)}
	return &tree.Do{X: &tree.Builtin{Meta: tree.Meta{Type: noResult}, Name: "panic", Args: []tree.Expr{message}}}
}

// hostIf writes if … else if …, whose arms all lead to j. earlier is the condition that
// an earlier arm was taken, or nil.
func (in *inliner) hostIf(fr *frame, s *tree.If, j *junction, earlier tree.Expr) {
	cond := in.evalAsGo(fr, s.Cond)
	if holds, known := boolOf(code{cond}); known {
		if holds {
			in.hostPath(fr, s.Then, j)
		} else {
			in.hostElse(fr, s.Else, j, earlier)
		}
		return
	}
	out := &tree.If{StmtMeta: fr.stmtMeta(s), Cond: cond}
	j.tests = append(j.tests, cond)
	before := in.state.fork()
	out.Then = in.collectUnder(gosrc.Text(cond), func() { in.hostPath(fr, s.Then, j) })
	in.state = before
	out.Else = in.collect(func() { in.hostElse(fr, s.Else, j, tree.Test(earlier, token.LOR, cond)) })
	in.emit(out)
}

// isGuardClause reports whether s is a statement of l itself, and has the first return of l, which it makes if its condition holds.
func isGuardClause(l *tree.Lambda, s *tree.If) bool {
	at := slices.Index(l.Body, tree.Stmt(s))
	last := len(s.Then) - 1
	if at < 0 || last < 0 || !is[*tree.Return](s.Then[last]) {
		return false
	}
	return !trees.HasStmt(slices.Concat(l.Body[:at], s.Then[:last], s.Else), is[*tree.Return])
}

// hostWhen has write emit code that runs only if guard holds.
func (in *inliner) hostWhen(guard tree.Guard, write func()) {
	if holds, _ := boolOf(code{guard.Cond}); guard.Cond == nil || holds {
		write()
		return
	}
	j := in.newJunction()
	j.tests = []tree.Expr{guard.Cond}
	before := in.state.fork()
	out := &tree.If{Cond: guard.Cond}
	out.Then = in.collectUnder(guard.Text, func() {
		write()
		in.arrive(j, nil)
	})
	in.state = before
	out.Else = in.collect(func() { in.arrive(j, nil) })
	in.emit(out)
	in.join(j)
}

func (in *inliner) hostElse(fr *frame, body []tree.Stmt, j *junction, earlier tree.Expr) {
	if len(body) == 1 {
		if next, ok := body[0].(*tree.If); ok {
			in.hostIf(fr, next, j, earlier)
			return
		}
	}
	condition := ""
	if earlier != nil {
		condition = gosrc.Text(tree.Not(earlier))
	}
	in.emit(in.collectUnder(condition, func() { in.hostPath(fr, body, j) })...)
}

func (in *inliner) hostReturn(fr *frame, s *tree.Return) {
	values := in.evalAll(fr, s.Values)
	if len(values) == 1 && len(fr.lambda.Type.Results) > 1 {
		values = in.unpack(fr, values[0])
	}
	switch {
	case fr.host.exit != nil:
		in.storeResults(fr, values, fr.origin(s.Origin))
		in.jump(fr.host.exit, token.BREAK, values)
	case fr.host.yields:
		in.returnRows(values, fr.origin(s.Origin))
	default:
		in.emit(&tree.Return{StmtMeta: fr.stmtMeta(s), Values: in.allAsGo(values)})
	}
	in.state = nil
}

// returnRows writes "return q" or "return q, err" of a query function. The rows of q go
// to the caller, unless err is set. Only err stays a result.
func (in *inliner) returnRows(values []value, at tree.Origin) {
	q := values[0]
	rest := in.allAsGo(values[1:])
	if len(rest) > 0 && !trees.IsZero(rest[0]) {
		err := in.saveExpr(rest[0], "err")
		fail := &tree.Return{Values: []tree.Expr{err}}
		if isZero(q) {
			in.emit(fail)
			return
		}
		noError := &tree.Zero{Meta: *err.Info()}
		in.emit(&tree.If{Cond: tree.Test(err, token.NEQ, noError), Then: []tree.Stmt{fail}})
		rest = []tree.Expr{noError}
	}
	if in.usesDatabase(q) {
		in.run(q, tree.Run{Yield: true})
		return
	}
	yield := &tree.Builtin{Meta: tree.Meta{Origin: at, Type: noResult}, Name: tree.BuiltinYield, Args: []tree.Expr{in.asGo(q)}}
	in.emit(&tree.Do{X: yield}, &tree.Return{Values: rest})
}
