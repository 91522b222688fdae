package effects

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// MemoryOf returns where the pointers of a function may point at any time.
func MemoryOf(body []tree.Stmt) *Memory {
	m := new(Memory)
	add := func(holder Place, value tree.Expr) {
		var stored Memory
		stored.Store(holder, slices.DeleteFunc(m.PointersIn(nil, value), func(p pointer) bool { return p.kind != address }))
		m.Join(&stored)
	}
	tree.InspectStmts(body, func(s tree.Stmt) {
		switch s := s.(type) {
		case *tree.Declare:
			for i := 0; i < len(s.Values) && len(s.Values) == len(s.Vars); i++ {
				add(Variable(s.Vars[i]), s.Values[i])
			}
		case *tree.Assign:
			for i := 0; i < len(s.Values) && len(s.Values) == len(s.Targets); i++ {
				if s.Targets[i] != nil {
					add(PlaceOf(s.Targets[i]), s.Values[i])
				}
			}
		}
	})
	return m
}

// Changes returns the first of the reads that running code may change, and the part of code that does. It returns nil if there is none.
func (m *Memory) Changes(code tree.Expr, reads []Access) (read, by tree.Expr) {
	for _, access := range Accesses(code) {
		if access.Mode == Read {
			continue
		}
		if read := m.firstReached(access.Place, reads); read != nil {
			return read, access.Expr
		}
	}
	tree.Has(code, func(e tree.Expr) bool {
		read = m.changedBy(e, reads)
		by = e
		return read != nil
	})
	return read, by
}

// changedBy returns the first of the reads that e itself may change, if it is a call; or nil.
func (m *Memory) changedBy(e tree.Expr, reads []Access) tree.Expr {
	var operands []tree.Expr
	switch e := e.(type) {
	case *tree.Builtin:
		if e.Name == "delete" || e.Name == "clear" || e.Name == "copy" {
			operands = e.Args[:1]
		}
	case *tree.Call:
		_, isLiteral := e.Fun.(*tree.Lambda) // its body is in sight
		if isLiteral || trees.OpOf(e) != "" || varianceOfCallee(e.Fun) <= tree.ReadsClock {
			return nil
		}
		if i := slices.IndexFunc(reads, func(read Access) bool { return isWithinReach(e.Fun, read) }); i >= 0 {
			return reads[i].Expr
		}
		operands = e.Args
	}
	for _, operand := range operands {
		for _, p := range m.PointersIn(nil, operand) {
			if read := m.firstReached(p.target, reads); p.kind == address && read != nil {
				return read
			}
		}
	}
	return nil
}

// isWithinReach reports whether a function that is not steady could change what is read, without being given it.
func isWithinReach(fun tree.Expr, read Access) bool {
	if f, isDeclared := fun.(*tree.Func); isDeclared {
		changeable := func(e tree.Expr) bool {
			g, ok := e.(*tree.Global)
			return ok && g.Changes && g.Pkg.Path == f.Pkg.Path
		}
		return f.Variance == tree.MayVary && tree.Has(read.Expr, changeable)
	}
	v := read.Place.Root.Var
	return v != nil && v.Assigned && v.Escapes // a closure may have captured it
}

// firstReached returns the first of the reads that a write to written, or to anything behind it, could change; or nil.
func (m *Memory) firstReached(written Place, reads []Access) tree.Expr {
	targets, _ := m.follow(nil, written)
	targets = addPlaces(targets, written)
	for i := 0; i < len(targets); i++ {
		targets = addPlaces(targets, m.passedThrough(targets[i])...)
	}
	for _, read := range reads {
		for _, place := range m.behind(read.Place) {
			if slices.ContainsFunc(targets, place.isInLine) {
				return read.Expr
			}
		}
	}
	return nil
}

// Shared returns the first of the uses that leads to memory which one of the others leads to as well; or nil.
func (m *Memory) Shared(others, uses []Access) tree.Expr {
	for _, other := range others {
		for _, place := range m.behind(other.Place) {
			if used := m.firstReached(Place{Root: place.Root}, uses); used != nil {
				return used
			}
		}
	}
	return nil
}

// behind returns the places that place may be, and those that the pointers in them are known to lead to.
func (m *Memory) behind(place Place) []Place {
	places, _ := m.follow(nil, place)
	places = addPlaces(places, place)
	for i := 0; i < len(places); i++ {
		places = addPlaces(places, m.passedThrough(places[i])...)
		for _, l := range m.linksIn(places[i : i+1]) {
			places = addPlaces(places, l.target)
		}
	}
	return places
}

// passedThrough returns what the arguments of a call point to, if place is behind a pointer that the call gave.
// The function may have returned one of them, or a part of one.
func (m *Memory) passedThrough(place Place) (places []Place) {
	call, ok := place.Root.Value.(*tree.Call)
	if !ok || !place.IsIndirect() || !mayReturnArguments(call) {
		return nil
	}
	for _, arg := range call.Args {
		places = addPlaces(places, m.Reachable(nil, arg)...)
	}
	return places
}

// isInLine reports whether one of p and q is reached from the other, through pointers or not.
func (p Place) isInLine(q Place) bool {
	n := min(len(p.Path), len(q.Path))
	return p.Root == q.Root && slices.Equal(p.Path[:n], q.Path[:n])
}

// Reads returns what evaluating e reads, with the package-level variables that the functions which it calls are seen to read.
func Reads(e tree.Expr) []Access {
	reads := Accesses(e)
	seen := map[*tree.Def]bool{}
	var visit func(tree.Expr) bool
	visit = func(e tree.Expr) bool {
		f, ok := e.(*tree.Func)
		if !ok || f.Def == nil || f.Def.Body == nil || seen[f.Def] {
			return true
		}
		seen[f.Def] = true
		reads = append(reads, slices.DeleteFunc(Accesses(f.Def.Body), func(a Access) bool { return !a.Place.IsGlobal() })...)
		tree.Inspect(f.Def.Body, visit)
		return true
	}
	tree.Inspect(e, visit)
	return reads
}
