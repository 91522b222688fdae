package linq

import (
	"math/rand/v2"
	"reflect"
)

// A classSet numbers the values of a type that has an Equal method, from 1.
// Equal values are a class, and share a number.
//
// Such values cannot be hashed. If the type has an order, the set is a search
// tree, and Equal is asked only about values that tie. If not, all values tie.
type classSet struct {
	comparison
	root  *classNode
	count int
}

// A classNode is a node of a treap: no child has a higher priority than its
// parent, and random priorities keep the tree shallow for any order of values.
type classNode struct {
	ties     []class
	priority uint64
	children [2]*classNode // the lesser and the greater values
}

type class struct {
	example reflect.Value
	number  int
}

// find returns the number of v's class, or 0 if it has none yet.
func (s *classSet) find(v reflect.Value) int {
	node := s.root
	for node != nil {
		side, isTie := s.sideOf(v, node)
		if !isTie {
			node = node.children[side]
			continue
		}
		for _, c := range node.ties {
			if s.equal(c.example, v) {
				return c.number
			}
		}
		break
	}
	return 0
}

// add starts a class for v, and returns its number.
func (s *classSet) add(v reflect.Value) int {
	s.count++
	s.root = s.insert(s.root, class{example: detached(v, verbatim, 0), number: s.count})
	return s.count
}

// insert puts c in the tree under node, and returns the new top of that tree.
func (s *classSet) insert(node *classNode, c class) *classNode {
	if node == nil {
		return &classNode{ties: []class{c}, priority: rand.Uint64()}
	}
	side, isTie := s.sideOf(c.example, node)
	if isTie {
		node.ties = append(node.ties, c)
		return node
	}
	child := s.insert(node.children[side], c)
	if child.priority <= node.priority {
		node.children[side] = child
		return node
	}
	node.children[side] = child.children[1-side]
	child.children[1-side] = node
	return child
}

// sideOf says under which child of node v belongs, unless it ties with the node.
func (s *classSet) sideOf(v reflect.Value, node *classNode) (side int, isTie bool) {
	if s.compare == nil {
		return 0, true
	}
	order := s.compare(v, node.ties[0].example)
	return max(order, 0), order == 0
}
