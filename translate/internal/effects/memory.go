package effects

import (
	"maps"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// A Memory knows where the pointers that code has stored may point. Of any
// other pointer it takes the target to be the pointer's own place, then Deref.
// Its zero value knows of no pointer.
//
// A query counts as a pointer too. Its lambdas run only when it does, so its
// targets are the places that they read. So does a function value, whose
// targets pass to the queries that are made from it.
type Memory struct {
	links map[Root][]link // by the root of the holder; the lists are never changed in place
}

// A link says that the pointer that is stored in holder may point to target.
type link struct {
	holder Place
	target Place
	kind   pointerKind
	stale  *Change // the first write to target since the pointer was stored
}

// A Change is an assignment.
type Change struct {
	Target tree.Expr // as it is written
	At     tree.Origin
}

// A Conflict is the use of a pointer whose target has changed since the pointer was stored.
type Conflict struct {
	Change
	InQuery bool // the pointer is a query, whose lambda reads the target
}

// A Scope gives the identity of the variable that code names. It tells apart
// the variables of two calls of one function. With nil, each is its own identity.
type Scope func(*tree.Var) *tree.Var

// Clone returns a copy of m that can change on its own, for another branch of the code.
func (m *Memory) Clone() Memory { return Memory{links: maps.Clone(m.links)} }

// Join makes m hold what is true after either its own branch or that of other.
func (m *Memory) Join(other *Memory) {
	for root, links := range other.links {
		joined := slices.Clip(m.links[root])
		for _, l := range links {
			if !slices.ContainsFunc(joined, l.equal) {
				joined = append(joined, l)
			}
		}
		m.setLinks(root, joined)
	}
}

func (l link) equal(other link) bool {
	return l.kind == other.kind && l.stale == other.stale && l.holder.Equal(other.holder) && l.target.Equal(other.target)
}

func (m *Memory) setLinks(root Root, links []link) {
	if m.links == nil {
		m.links = map[Root][]link{}
	}
	m.links[root] = links
}

// linksIn returns the links of the pointers that are stored in places.
func (m *Memory) linksIn(places []Place) []link {
	var found []link
	for _, place := range places {
		for _, l := range m.links[place.Root] {
			if place.Contains(l.holder) {
				found = append(found, l)
			}
		}
	}
	return found
}

// Resolve returns the places that e may be, once its pointers are followed.
func (m *Memory) Resolve(scope Scope, e tree.Expr) []Place {
	places, _ := m.follow(scope, PlaceOf(e))
	return places
}

// follow resolves a place. It also returns where the pointers are that lead to it.
func (m *Memory) follow(scope Scope, written Place) (places, holders []Place) {
	root := written.Root
	if root.Var != nil && scope != nil {
		root.Var = scope(root.Var)
	}
	places = []Place{{Root: root}}
	for _, step := range written.Path {
		var next []Place
		for _, place := range places {
			if step == Deref {
				holders = append(holders, place)
				next = addPlaces(next, m.targetsOf(place)...)
			} else {
				next = append(next, place.Then(step))
			}
		}
		places = next
	}
	return places, holders
}

// targetsOf returns where the pointer that is stored in holder may point.
func (m *Memory) targetsOf(holder Place) []Place {
	var targets []Place
	for _, l := range m.links[holder.Root] {
		if l.kind != hidden && l.holder.Equal(holder) {
			targets = addPlaces(targets, l.target)
		}
	}
	if targets == nil {
		return []Place{holder.Then(Deref)}
	}
	return targets
}

// placesRead returns all the places that the accesses read, the pointers on their way too.
func (m *Memory) placesRead(scope Scope, accesses []Access) []Place {
	var read []Place
	for _, access := range accesses {
		places, holders := m.follow(scope, access.Place)
		read = addPlaces(read, holders...)
		if access.Mode != Written {
			read = addPlaces(read, places...)
		}
	}
	return read
}

// Store records that holder gets a value with the given pointers in it, in place of those that it had.
func (m *Memory) Store(holder Place, pointers Pointers) {
	old := m.links[holder.Root]
	if len(old) == 0 && len(pointers) == 0 {
		return
	}
	links := slices.DeleteFunc(slices.Clone(old), func(l link) bool { return holder.Contains(l.holder) })
	for _, p := range pointers {
		links = append(links, link{holder: holder.Then(p.path...), target: p.target, kind: p.kind})
	}
	m.setLinks(holder.Root, links)
}

// Assign records an assignment of a value with the given pointers in it. Other
// pointers to its target become stale. Those that it goes through do not.
func (m *Memory) Assign(scope Scope, change Change, pointers Pointers) {
	places, holders := m.follow(scope, PlaceOf(change.Target))
	for _, place := range places { // first, because one of the new pointers may point into the target
		m.Store(place, pointers)
	}
	outdates := func(l link) bool {
		if l.stale != nil || l.kind == function || l.kind == followed || slices.ContainsFunc(holders, l.holder.Equal) {
			return false
		}
		return slices.ContainsFunc(places, l.target.Overlaps)
	}
	for root, links := range m.links {
		if !slices.ContainsFunc(links, outdates) {
			continue
		}
		links = slices.Clone(links)
		for i, l := range links {
			if outdates(l) {
				links[i].stale = &change
			}
		}
		m.links[root] = links
	}
}

// Stale returns the conflict, if evaluating e reads a stale pointer.
func (m *Memory) Stale(scope Scope, e tree.Expr) *Conflict {
	if !m.hasStale() {
		return nil
	}
	for _, place := range m.placesRead(scope, accessesThatMatter(e)) {
		if conflict := m.StaleIn(place); conflict != nil {
			return conflict
		}
	}
	return nil
}

// StaleIn returns the conflict, if a stale pointer is stored in place.
func (m *Memory) StaleIn(place Place) *Conflict {
	for _, l := range m.linksIn([]Place{place}) {
		if l.stale != nil {
			return &Conflict{Change: *l.stale, InQuery: l.kind == query}
		}
	}
	return nil
}

func (m *Memory) hasStale() bool {
	for _, links := range m.links {
		if slices.ContainsFunc(links, func(l link) bool { return l.stale != nil }) {
			return true
		}
	}
	return false
}
