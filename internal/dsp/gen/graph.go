package main

import (
	"maps"
	"slices"
)

// node is a vector in a stretch of code without jumps: a constant, what a row of
// memory held at the start, or an operation on earlier nodes. If the operation
// changes its destination in place, that is the first of three args.
type node struct {
	op       arithmetic
	args     []*node
	constant *float32
	row      *int // where memory holds it, if it does
	stretch  int

	uses []int // the steps that have yet to read it
}

// graph collects a stretch of code, and then gives its nodes registers.
type graph struct {
	*builder
	memory  reg
	rows    int // of memory that any stretch has needed
	stretch int

	steps   []*node
	written map[int]*node // by row
	loaded  map[int]*node
	held    [scratch]*node // by register
}

func (g *graph) at(row int) mem { return g.memory.at(row * vector) }

func (g *graph) number(x float32) *node { return &node{constant: &x} }

func (g *graph) read(row int) *node {
	if n, ok := g.written[row]; ok {
		return n
	}
	if g.loaded[row] == nil {
		g.loaded[row] = &node{row: &row, stretch: g.stretch}
	}
	return g.loaded[row]
}

// apply adds a step. It fuses a product into the sum that takes it.
func (g *graph) apply(op arithmetic, args ...*node) *node {
	product := func(n *node) bool { return n.op == mul && n.args != nil }
	switch {
	case op == add && product(args[1]):
		return g.apply(mulAdd, args[0], args[1].args[0], args[1].args[1])
	case op == add && product(args[0]):
		return g.apply(add, args[1], args[0])
	case op == sub && product(args[1]):
		return g.apply(mulSub, args[0], args[1].args[0], args[1].args[1])
	}
	for _, arg := range args {
		if arg.constant == nil && arg.stretch != g.stretch {
			panic("a value outlives a loop: keep it in a variable")
		}
	}
	n := &node{op: op, args: args, stretch: g.stretch}
	g.steps = append(g.steps, n)
	return n
}

// flush writes the stretch out and begins the next. It returns the register
// that then holds last.
func (g *graph) flush(last *node) vec {
	rows, end := slices.Sorted(maps.Keys(g.written)), len(g.steps)
	last.uses = append(last.uses, end+len(rows))
	for i, row := range slices.Backward(rows) {
		g.written[row].uses = append(g.written[row].uses, end+i)
	}
	for i, n := range slices.Backward(g.steps) {
		for _, arg := range n.args {
			if len(n.uses) > 0 {
				arg.uses = append(arg.uses, i)
			}
		}
	}
	spills := &allocator{g, g.rows}
	for _, n := range g.steps {
		if len(n.uses) > 0 {
			spills.compute(n)
		}
	}
	for _, row := range rows {
		spills.write(row, g.written[row])
	}
	result := spills.fetch(last)
	g.steps, g.written, g.loaded, g.held = nil, map[int]*node{}, map[int]*node{}, [scratch]*node{}
	g.stretch, g.rows = g.stretch+1, spills.next
	return result
}

// allocator keeps in registers the nodes that are needed soonest (Belady's rule).
type allocator struct {
	*graph
	next int // the first free row
}

// nextUse is the last of uses, since they were found backward.
func (n *node) nextUse() int { return n.uses[len(n.uses)-1] }

func (n *node) used() { n.uses = n.uses[:len(n.uses)-1] }

// free returns a register for n, which is none of those that hold spared.
func (a *allocator) free(n *node, spared ...*node) vec {
	best := -1
	for r, old := range a.held {
		if old == nil || len(old.uses) == 0 && !slices.Contains(spared, old) {
			a.held[r] = n
			return vec(r)
		}
		if !slices.Contains(spared, old) && (best < 0 || old.nextUse() > a.held[best].nextUse()) {
			best = r
		}
	}
	if old := a.held[best]; old.row == nil && old.constant == nil {
		row := a.next
		old.row, a.next = &row, row+1
		a.store(a.at(row), vec(best))
	}
	a.held[best] = n
	return vec(best)
}

func (a *allocator) fetch(n *node, spared ...*node) vec {
	if r := slices.Index(a.held[:], n); r >= 0 {
		return vec(r)
	}
	r := a.free(n, spared...)
	if n.constant != nil {
		a.fill(r, *n.constant)
	} else {
		a.move(r, a.at(*n.row))
	}
	return r
}

func (a *allocator) compute(n *node) {
	var in []vec
	for _, arg := range n.args {
		in = append(in, a.fetch(arg, n.args...))
	}
	for _, arg := range n.args {
		arg.used()
	}
	d := in[0]
	if len(n.args[0].uses) == 0 {
		a.held[d] = n
	} else if d = a.free(n, n.args...); len(in) == 3 {
		a.move(d, in[0])
	}
	a.do(n.op, d, in[len(in)-2], in[len(in)-1])
}

func (a *allocator) write(row int, n *node) {
	old := a.loaded[row]
	if old != nil && len(old.uses) > 0 { // another row is yet to take what this one held
		a.fetch(old)
		old.row = nil
	}
	a.store(a.at(row), a.fetch(n))
	n.used()
}
