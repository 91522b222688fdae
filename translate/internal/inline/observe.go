package inline

import "github.com/linqvet/linqvet/translate/tree"

// An Observed is a value of host code, for [Options.Observe]. It is valid only during that call.
type Observed struct {
	in    *inliner
	value value
}

func (in *inliner) observe(fr *frame, at tree.Origin, v value) {
	if in.Observe != nil && !fr.isRow && in.state != nil {
		in.Observe(at, Observed{in: in, value: v})
	}
}

// Check writes runs that only check the value, and returns them. It returns nil
// unless the value is a query on the database. The findings stay as they would be without.
func (o Observed) Check() []tree.Stmt {
	in := o.in
	if !typeOf(o.value).IsQuery() || !in.usesDatabase(o.value) {
		return nil
	}
	findings := in.result.Findings
	if q, ok := o.value.(builtQuery); ok {
		defer q.setUsed(q.isUsed())
	}
	runs := in.collect(func() { in.run(o.value, tree.Run{}) })
	in.result.Findings = findings
	in.emit(runs...)
	return runs
}

// Run returns the run whose result the value is, if that was the last thing written, and else nil.
func (o Observed) Run() *tree.Run {
	written := *o.in.block
	result, ok := exprAs[*tree.Ref](o.value)
	if !ok || len(written) == 0 {
		return nil
	}
	run, ok := written[len(written)-1].(*tree.Run)
	if !ok || run.Into != result.Var {
		return nil
	}
	return run
}
