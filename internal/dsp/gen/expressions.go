package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// variable returns the variable that an expression names.
func (v *vectoriser) variable(e ast.Expr) variable {
	switch e := e.(type) {
	case *ast.Ident:
		if p, ok := v.variables[v.ObjectOf(e)]; ok {
			return p
		}
	case *ast.SelectorExpr:
		return v.field(e.X, v.Selections[e].Index())
	case *ast.IndexExpr:
		return v.variable(e.X).after(v.index(e.Index) * floats(v.TypeOf(e)))
	}
	panic(v.unsupported(e))
}

// field follows a path of fields from a struct, or from a pointer to one.
func (v *vectoriser) field(e ast.Expr, path []int) variable {
	p, t := v.variable(e), v.TypeOf(e)
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	for _, i := range path {
		fields := t.Underlying().(*types.Struct)
		p, t = p.after(offset(fields, i)), fields.Field(i).Type()
	}
	return p
}

// index returns an array index, which is a constant or that of an unrolled range.
func (v *vectoriser) index(e ast.Expr) int {
	if known := v.Types[e].Value; known != nil {
		i, _ := constant.Int64Val(known)
		return int(i)
	}
	return v.indices[v.ObjectOf(e.(*ast.Ident))]
}

func (v *vectoriser) value(e ast.Expr) *node { return v.values(e)[0] }

// condition compiles a test to a mask. It is computed in every lane, even those in which Go
// would skip it, so it must have no side effect. Only a method could have one, so none is allowed.
func (v *vectoriser) condition(e ast.Expr) *node {
	for n := range ast.Preorder(e) {
		if s, ok := n.(*ast.SelectorExpr); ok && v.Selections[s] != nil && v.Selections[s].Kind() != types.FieldVal {
			panic(v.unsupported(s))
		}
	}
	return v.value(e)
}

// values compiles expressions, and returns a node for each float32 in them, in order.
func (v *vectoriser) values(list ...ast.Expr) (all []*node) {
	for _, e := range list {
		all = append(all, v.expression(ast.Unparen(e))...)
	}
	return all
}

func (v *vectoriser) expression(e ast.Expr) []*node {
	if known := v.Types[e].Value; known != nil {
		x, _ := constant.Float32Val(known)
		return []*node{v.number(x)}
	}
	switch e := e.(type) {
	case *ast.CompositeLit:
		return v.values(e.Elts...)
	case *ast.CallExpr:
		return v.call(e)
	case *ast.BinaryExpr:
		return []*node{v.binary(e)}
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			return []*node{v.apply(mul, v.number(-1), v.value(e.X))}
		}
	}
	return v.contents(v.variable(e), floats(v.TypeOf(e)))
}

// contents returns the present values of the first count rows of a variable.
func (v *vectoriser) contents(p variable, count int) (all []*node) {
	for i := range count {
		all = append(all, v.read(p.row+i))
	}
	return all
}

func (v *vectoriser) binary(e *ast.BinaryExpr) *node {
	op, ok := map[token.Token]operation{
		token.ADD: add, token.SUB: sub, token.MUL: mul, token.QUO: div, token.LAND: and,
		token.GTR: greater, token.GEQ: atLeast, token.LSS: greater, token.LEQ: atLeast,
	}[e.Op]
	if !ok {
		panic(v.unsupported(e))
	}
	args := v.values(e.X, e.Y)
	if e.Op == token.LSS || e.Op == token.LEQ {
		slices.Reverse(args)
	}
	return v.apply(op, args...)
}

// call compiles min, max, or a call of a function or method in the source.
func (v *vectoriser) call(e *ast.CallExpr) []*node {
	args := v.values(e.Args...)
	var callee types.Object
	var receiver variable
	switch f := e.Fun.(type) {
	case *ast.Ident:
		if op, ok := map[string]operation{"max": maximum, "min": minimum}[f.Name]; ok && len(args) == 2 {
			return []*node{v.apply(op, args...)}
		}
		callee = v.ObjectOf(f)
	case *ast.SelectorExpr:
		if method := v.Selections[f]; method != nil {
			path := method.Index()
			callee, receiver = method.Obj(), v.field(f.X, path[:len(path)-1])
		}
	}
	if v.functions[callee] == nil {
		panic(v.unsupported(e))
	}
	return v.inline(v.functions[callee], receiver, args)
}

// inline compiles the body of a function in place. Its parameters and results are float32.
func (v *vectoriser) inline(f *ast.FuncDecl, receiver variable, args []*node) (results []*node) {
	signature, caller, last := v.Defs[f.Name].Type().(*types.Signature), v.result, v.last
	if f.Recv != nil {
		if _, ok := signature.Recv().Type().(*types.Pointer); !ok {
			panic(v.unsupported(f))
		}
		v.variables[signature.Recv()] = receiver
	}
	v.scoped(func() {
		for i, arg := range args {
			v.variables[signature.Params().At(i)] = v.declare(arg)
		}
		count := signature.Results().Len()
		v.result = v.declare(slices.Repeat([]*node{v.number(0)}, count)...)
		v.last = true
		v.statements(f.Body.List)
		results = v.contents(v.result, count)
	})
	v.result, v.last = caller, last
	return results
}
