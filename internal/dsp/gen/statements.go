package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
)

// lanewise turns Go that computes one voice into a kernel that computes one in
// every lane. Every variable is a row of memory. Calls are inlined, both sides of
// a branch are run, and an assignment changes only the lanes that Go would have
// brought to it. A loop goes on until every lane has left it.
//
// It takes float32 in structs and arrays, pointers to those, arithmetic, min,
// max, ordering, &&, if, three-part for, and range over an array. A return must
// end its function, or an if without else whose block does. Methods need pointer
// receivers, and may not be called in a condition. It refuses anything else.
type lanewise struct {
	graph
	*source
	places  map[types.Object]place
	indices map[types.Object]int // of ranges, which are unrolled
	guards  []guard              // the branches and loops round the present statement
	result  place
	last    bool // nothing in its function follows the present statement
	top     int  // the first row that no variable has
}

// place is a variable's first row, and how many guards there were at its declaration.
type place struct{ row, depth int }

func (p place) after(rows int) place { return place{p.row + rows, p.depth} }

// guard admits the lanes in which a mask is set, or those in which it is not.
type guard struct {
	mask    place
	negated bool
}

const frameSignature = "rows *float32, noise *float32, sound *float32, n int"

// frames writes a kernel that calls a type's method frame for each of n floats
// of noise, and stores a vector of sound. It returns how many rows that needs.
func frames(b *builder, s *source, model string) int {
	l := &lanewise{
		graph:  graph{builder: b, memory: b.arg("rows"), written: map[int]*node{}, loaded: map[int]*node{}},
		source: s, places: map[types.Object]place{}, indices: map[types.Object]int{},
	}
	t := s.scope.Lookup(model).Type()
	method, _, _ := types.LookupFieldOrMethod(t, true, s.scope.Lookup(model).Pkg(), "frame")
	state, in := l.reserve(floats(t)), l.reserve(1)
	noise, sound := b.arg("noise"), b.arg("sound")
	b.loop(b.arg("n"), 1, []reg{noise}, func() {
		b.broadcast(0, noise.at(0))
		b.store(l.at(in.row), 0)
		b.store(sound.at(0), l.flush(l.inline(s.functions[method], state, []*node{l.read(in.row)})[0]))
		b.addImm(sound, vector)
	})
	return l.rows
}

func (l *lanewise) reserve(rows int) place {
	l.top += rows
	l.rows = max(l.rows, l.top)
	return place{l.top - rows, len(l.guards)}
}

// scoped runs body, and forgets the variables that it declares.
func (l *lanewise) scoped(body func()) {
	top := l.top
	body()
	maps.DeleteFunc(l.written, func(row int, _ *node) bool { return row >= top })
	l.top = top
}

func (l *lanewise) declare(values ...*node) place {
	p := l.reserve(len(values))
	for i, v := range values {
		l.written[p.row+i] = v
	}
	return p
}

func (l *lanewise) assign(p place, value *node) {
	old := l.read(p.row)
	for _, g := range slices.Backward(l.guards[p.depth:]) {
		value = l.admit(g, value, old)
	}
	l.written[p.row] = value
}

// admit returns inside in the lanes that a guard admits, and outside in the others.
func (l *lanewise) admit(g guard, inside, outside *node) *node {
	if g.negated {
		inside, outside = outside, inside
	}
	return l.apply(insert, outside, inside, l.read(g.mask.row))
}

func (l *lanewise) guarded(g guard, body []ast.Stmt) {
	l.guards = append(l.guards, g)
	l.scoped(func() { l.statements(body) })
	l.guards = l.guards[:len(l.guards)-1]
}

func (l *lanewise) statements(list []ast.Stmt) {
	last := l.last
	defer func() { l.last = last }()
	for i, s := range list {
		l.last = last
		if branch, ok := s.(*ast.IfStmt); ok && branch.Else == nil && returns(branch.Body) {
			l.branch(branch, list[i+1:])
			return
		}
		l.last = last && i == len(list)-1
		l.statement(s)
	}
}

func returns(b *ast.BlockStmt) bool {
	_, ok := b.List[len(b.List)-1].(*ast.ReturnStmt)
	return ok
}

func (l *lanewise) statement(s ast.Stmt) {
	switch s := s.(type) {
	case nil:
	case *ast.DeclStmt:
		if s.Decl.(*ast.GenDecl).Tok != token.CONST {
			panic(l.refusal(s))
		}
	case *ast.BlockStmt:
		l.scoped(func() { l.statements(s.List) })
	case *ast.ExprStmt:
		l.values(s.X)
	case *ast.AssignStmt:
		l.assignment(s)
	case *ast.IncDecStmt:
		l.update(s.X, map[token.Token]arithmetic{token.INC: add, token.DEC: sub}[s.Tok], l.number(1))
	case *ast.ReturnStmt:
		if s.Results == nil || !l.last {
			panic(l.refusal(s))
		}
		for i, v := range l.values(s.Results...) {
			l.assign(l.result.after(i), v)
		}
	case *ast.IfStmt:
		l.branch(s, []ast.Stmt{s.Else})
	case *ast.ForStmt:
		l.last = false
		l.scoped(func() { l.repeat(s) })
	case *ast.RangeStmt:
		l.last = false
		for i := range int(l.TypeOf(s.X).(*types.Array).Len()) {
			l.indices[l.ObjectOf(s.Key.(*ast.Ident))] = i
			l.statement(s.Body)
		}
	default:
		panic(l.refusal(s))
	}
}

func (l *lanewise) update(target ast.Expr, op arithmetic, by *node) {
	p := l.place(target)
	l.assign(p, l.apply(op, l.read(p.row), by))
}

func (l *lanewise) assignment(s *ast.AssignStmt) {
	if op, ok := map[token.Token]arithmetic{token.ADD_ASSIGN: add, token.SUB_ASSIGN: sub, token.MUL_ASSIGN: mul, token.QUO_ASSIGN: div}[s.Tok]; ok {
		l.update(s.Lhs[0], op, l.value(s.Rhs[0]))
		return
	}
	if pointer, ok := s.Rhs[0].(*ast.UnaryExpr); ok && pointer.Op == token.AND && len(s.Lhs) == 1 && s.Tok == token.DEFINE {
		l.places[l.Defs[s.Lhs[0].(*ast.Ident)]] = l.place(pointer.X)
		return
	}
	values := l.values(s.Rhs...)
	for _, target := range s.Lhs {
		count := floats(l.TypeOf(target))
		if name, ok := target.(*ast.Ident); ok && l.Defs[name] != nil {
			l.places[l.Defs[name]] = l.declare(values[:count]...)
		} else {
			for i, v := range values[:count] {
				l.assign(l.place(target).after(i), v)
			}
		}
		values = values[count:]
	}
}

func (l *lanewise) branch(s *ast.IfStmt, otherwise []ast.Stmt) {
	l.scoped(func() {
		l.statement(s.Init)
		mask := l.declare(l.condition(s.Cond))
		l.guarded(guard{mask, false}, s.Body.List)
		l.guarded(guard{mask, true}, otherwise)
	})
}

func (l *lanewise) repeat(s *ast.ForStmt) {
	l.statement(s.Init)
	going := l.condition(s.Cond)
	for _, g := range l.guards { // or a lane that is not here could keep the loop going
		going = l.admit(g, going, l.number(0))
	}
	mask := l.declare(going)
	l.flush(going)
	l.text.labels++
	top := fmt.Sprintf("again%d", l.text.labels)
	l.text.label(top)
	l.guarded(guard{mask, false}, []ast.Stmt{s.Body, s.Post})
	l.written[mask.row] = l.apply(both, l.read(mask.row), l.condition(s.Cond))
	l.jumpIfAny(l.flush(l.read(mask.row)), top)
}
