package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
)

// vectoriser compiles Go that computes one voice into a kernel that computes a voice in each
// lane. Each float32 of a variable is a row of memory, one vector wide. Calls are inlined.
// Both sides of a branch are run, under a mask, so that an assignment changes only the lanes
// in which Go would have reached it. A loop goes on until every lane has left it.
//
// It accepts float32 in structs and arrays, pointers to those, arithmetic, min, max, ordering,
// &&, if, three-part for, and range over an array. A return must be the last statement of its
// function, or of an if without else among that function's last statements. Methods need
// pointer receivers, and may not be called in a condition. It panics on anything else.
type vectoriser struct {
	graph
	*source
	variables map[types.Object]variable
	indices   map[types.Object]int // the present index of each range loop; those are unrolled
	guards    []guard              // the branches and loops that enclose the present statement
	result    variable             // of the function that is being inlined
	last      bool                 // nothing in its function follows the present statement
	top       int                  // the first row that no variable has
}

// variable is where a variable starts in memory, and how many guards enclosed its declaration.
// Only the guards inside those apply to an assignment.
type variable struct{ row, depth int }

func (p variable) after(rows int) variable { return variable{p.row + rows, p.depth} }

// guard is an enclosing branch or loop. It admits the lanes in which a mask is set or, if negated, the others.
type guard struct {
	mask    variable
	negated bool
}

const frameSignature = "rows *float32, noise *float32, sound *float32, n int"

// vectorise emits a kernel that calls the method frame of a type for each of n samples of
// noise, and stores a vector of sound for each. It returns how many rows of memory that needs.
// The first rows hold the type's fields.
func vectorise(b *builder, s *source, model string) int {
	v := &vectoriser{
		graph:  graph{builder: b, memory: b.arg("rows"), written: map[int]*node{}, loaded: map[int]*node{}},
		source: s, variables: map[types.Object]variable{}, indices: map[types.Object]int{},
	}
	t := s.scope.Lookup(model).Type()
	method, _, _ := types.LookupFieldOrMethod(t, true, s.scope.Lookup(model).Pkg(), "frame")
	state, in := v.reserve(floats(t)), v.reserve(1)
	noise, sound := b.arg("noise"), b.arg("sound")
	b.loop(b.arg("n"), 1, []reg{noise}, func() {
		b.broadcast(0, noise.at(0))
		b.store(v.at(in.row), 0)
		b.store(sound.at(0), v.flush(v.inline(s.functions[method], state, []*node{v.read(in.row)})[0]))
		b.addImm(sound, vectorBytes)
	})
	return v.rows
}

// reserve makes room for a variable.
func (v *vectoriser) reserve(rows int) variable {
	v.top += rows
	v.rows = max(v.rows, v.top)
	return variable{v.top - rows, len(v.guards)}
}

// scoped runs body, and forgets the variables that it declares.
func (v *vectoriser) scoped(body func()) {
	top := v.top
	body()
	maps.DeleteFunc(v.written, func(row int, _ *node) bool { return row >= top })
	v.top = top
}

// declare makes a variable with its first values.
func (v *vectoriser) declare(values ...*node) variable {
	p := v.reserve(len(values))
	for i, value := range values {
		v.written[p.row+i] = value
	}
	return p
}

// assign stores a value in the lanes that every guard admits.
func (v *vectoriser) assign(p variable, value *node) {
	old := v.read(p.row)
	for _, g := range slices.Backward(v.guards[p.depth:]) {
		value = v.choose(g, value, old)
	}
	v.written[p.row] = value
}

// choose returns inside in the lanes that a guard admits, and outside in the others.
func (v *vectoriser) choose(g guard, inside, outside *node) *node {
	if g.negated {
		inside, outside = outside, inside
	}
	return v.apply(blend, outside, inside, v.read(g.mask.row))
}

// guarded compiles statements under one more guard.
func (v *vectoriser) guarded(g guard, body []ast.Stmt) {
	v.guards = append(v.guards, g)
	v.scoped(func() { v.statements(body) })
	v.guards = v.guards[:len(v.guards)-1]
}

// statements compiles a list. What follows an if that returns is compiled as its else.
func (v *vectoriser) statements(list []ast.Stmt) {
	last := v.last
	defer func() { v.last = last }()
	for i, s := range list {
		v.last = last
		if branch, ok := s.(*ast.IfStmt); ok && branch.Else == nil && returns(branch.Body) {
			v.branch(branch, list[i+1:])
			return
		}
		v.last = last && i == len(list)-1
		v.statement(s)
	}
}

// returns reports whether a block ends in a return.
func returns(b *ast.BlockStmt) bool {
	_, ok := b.List[len(b.List)-1].(*ast.ReturnStmt)
	return ok
}

func (v *vectoriser) statement(s ast.Stmt) {
	switch s := s.(type) {
	case nil:
	case *ast.DeclStmt:
		if s.Decl.(*ast.GenDecl).Tok != token.CONST {
			panic(v.unsupported(s))
		}
	case *ast.BlockStmt:
		v.scoped(func() { v.statements(s.List) })
	case *ast.ExprStmt:
		v.values(s.X)
	case *ast.AssignStmt:
		v.assignment(s)
	case *ast.IncDecStmt:
		v.update(s.X, map[token.Token]operation{token.INC: add, token.DEC: sub}[s.Tok], v.number(1))
	case *ast.ReturnStmt:
		if s.Results == nil || !v.last {
			panic(v.unsupported(s))
		}
		for i, value := range v.values(s.Results...) {
			v.assign(v.result.after(i), value)
		}
	case *ast.IfStmt:
		v.branch(s, []ast.Stmt{s.Else})
	case *ast.ForStmt:
		v.last = false
		v.scoped(func() { v.repeat(s) })
	case *ast.RangeStmt:
		v.last = false
		for i := range int(v.TypeOf(s.X).(*types.Array).Len()) {
			v.indices[v.ObjectOf(s.Key.(*ast.Ident))] = i
			v.statement(s.Body)
		}
	default:
		panic(v.unsupported(s))
	}
}

// update compiles target = target op by.
func (v *vectoriser) update(target ast.Expr, op operation, by *node) {
	p := v.variable(target)
	v.assign(p, v.apply(op, v.read(p.row), by))
}

func (v *vectoriser) assignment(s *ast.AssignStmt) {
	compound := map[token.Token]operation{
		token.ADD_ASSIGN: add, token.SUB_ASSIGN: sub, token.MUL_ASSIGN: mul, token.QUO_ASSIGN: div,
	}
	if op, ok := compound[s.Tok]; ok {
		v.update(s.Lhs[0], op, v.value(s.Rhs[0]))
		return
	}
	pointer, unary := s.Rhs[0].(*ast.UnaryExpr)
	if unary && pointer.Op == token.AND && len(s.Lhs) == 1 && s.Tok == token.DEFINE { // p := &x gives x another name
		v.variables[v.Defs[s.Lhs[0].(*ast.Ident)]] = v.variable(pointer.X)
		return
	}
	values := v.values(s.Rhs...)
	for _, target := range s.Lhs {
		count := floats(v.TypeOf(target))
		if name, ok := target.(*ast.Ident); ok && v.Defs[name] != nil {
			v.variables[v.Defs[name]] = v.declare(values[:count]...)
		} else {
			for i, value := range values[:count] {
				v.assign(v.variable(target).after(i), value)
			}
		}
		values = values[count:]
	}
}

// branch compiles an if, with otherwise as its else.
func (v *vectoriser) branch(s *ast.IfStmt, otherwise []ast.Stmt) {
	v.scoped(func() {
		v.statement(s.Init)
		mask := v.declare(v.condition(s.Cond))
		v.guarded(guard{mask, false}, s.Body.List)
		v.guarded(guard{mask, true}, otherwise)
	})
}

// repeat compiles a for loop. Its body runs at least once, with no effect if no lane enters it.
func (v *vectoriser) repeat(s *ast.ForStmt) {
	v.statement(s.Init)
	going := v.condition(s.Cond)
	for _, g := range v.guards { // a lane that an enclosing guard shuts out must not keep the loop going
		going = v.choose(g, going, v.number(0))
	}
	mask := v.declare(going)
	v.flush(going)
	top := v.out.newLabel("again")
	v.out.label(top)
	v.guarded(guard{mask, false}, []ast.Stmt{s.Body, s.Post})
	v.written[mask.row] = v.apply(and, v.read(mask.row), v.condition(s.Cond))
	v.jumpIfAny(v.flush(v.read(mask.row)), top)
}
