package main

import (
	"maps"
	"slices"
)

// node is a vector value in a basic block, which is code without jumps. It is a constant, what
// a row of memory held when the block began, or an operation on earlier nodes. An operation
// that also reads its destination (mulAdd, mulSub, blend) has that as the first of three args.
type node struct {
	op       operation
	args     []*node
	constant *float32
	row      *int // where memory holds it, if it does
	block    int  // the number of its basic block

	uses []int // the steps that have yet to read it, the latest first
}

// graph collects the operations of a basic block, and then emits them with registers.
type graph struct {
	*builder
	memory reg // points to the first row
	rows   int // of memory that any block has needed
	block  int // the number of the present basic block

	steps     []*node        // its operations, in order
	written   map[int]*node  // the last value that it assigned to each row
	loaded    map[int]*node  // what each row that it read held at its start
	registers [scratch]*node // what each register holds
}

// at returns the address of a row.
func (g *graph) at(row int) mem { return g.memory.at(row * vectorBytes) }

func (g *graph) number(x float32) *node { return &node{constant: &x} }

// read returns the present value of a row.
func (g *graph) read(row int) *node {
	if n, ok := g.written[row]; ok {
		return n
	}
	if g.loaded[row] == nil {
		g.loaded[row] = &node{row: &row, block: g.block}
	}
	return g.loaded[row]
}

// apply adds an operation. It fuses a product into the sum or difference that uses it.
func (g *graph) apply(op operation, args ...*node) *node {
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
		if arg.constant == nil && arg.block != g.block {
			panic("a value outlives a loop: keep it in a variable")
		}
	}
	n := &node{op: op, args: args, block: g.block}
	g.steps = append(g.steps, n)
	return n
}

// flush emits the basic block, leaving out what is never used, stores the rows that it
// assigned, and begins the next block. It returns the register that then holds last.
func (g *graph) flush(last *node) vec {
	rows, end := slices.Sorted(maps.Keys(g.written)), len(g.steps)
	// The uses are found backward. The stores and then the result count as steps after the last.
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
	allocation := &allocator{g, g.rows}
	for _, n := range g.steps {
		if len(n.uses) > 0 {
			allocation.compute(n)
		}
	}
	for _, row := range rows {
		allocation.write(row, g.written[row])
	}
	result := allocation.fetch(last)
	g.steps, g.written, g.loaded, g.registers = nil, map[int]*node{}, map[int]*node{}, [scratch]*node{}
	g.block, g.rows = g.block+1, allocation.next
	return result
}

// allocator gives registers to the nodes of one basic block. When none is free, it spills
// to memory the node whose next use is furthest away (Belady's rule).
type allocator struct {
	*graph
	next int // the first row that is free for a spill
}

// nextUse returns the step that next reads the node.
func (n *node) nextUse() int { return n.uses[len(n.uses)-1] }

// used notes that that step has been emitted.
func (n *node) used() { n.uses = n.uses[:len(n.uses)-1] }

// free returns a register for n. It evicts another node if it must, but none of those in keep.
func (a *allocator) free(n *node, keep ...*node) vec {
	best := -1
	for r, old := range a.registers {
		if old == nil || len(old.uses) == 0 && !slices.Contains(keep, old) {
			a.registers[r] = n
			return vec(r)
		}
		if !slices.Contains(keep, old) && (best < 0 || old.nextUse() > a.registers[best].nextUse()) {
			best = r
		}
	}
	if old := a.registers[best]; old.row == nil && old.constant == nil {
		row := a.next
		old.row, a.next = &row, row+1
		a.store(a.at(row), vec(best))
	}
	a.registers[best] = n
	return vec(best)
}

// fetch returns a register that holds n, and loads n if none does.
func (a *allocator) fetch(n *node, keep ...*node) vec {
	if r := slices.Index(a.registers[:], n); r >= 0 {
		return vec(r)
	}
	r := a.free(n, keep...)
	if n.constant != nil {
		a.fill(r, *n.constant)
	} else {
		a.move(r, a.at(*n.row))
	}
	return r
}

// compute emits an operation. The result takes the register of the first argument if that is now dead.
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
		a.registers[d] = n
	} else {
		d = a.free(n, n.args...)
		if len(in) == 3 {
			a.move(d, in[0])
		}
	}
	a.do(n.op, d, in[len(in)-2], in[len(in)-1])
}

// write stores a node in a row.
func (a *allocator) write(row int, n *node) {
	old := a.loaded[row]
	if old != nil && len(old.uses) > 0 { // the row's old value has yet to be stored in another row
		a.fetch(old)
		old.row = nil
	}
	a.store(a.at(row), a.fetch(n))
	n.used()
}
