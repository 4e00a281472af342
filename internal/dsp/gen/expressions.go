package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// place returns the variable that an expression names.
func (l *lanewise) place(e ast.Expr) place {
	switch e := e.(type) {
	case *ast.Ident:
		if p, ok := l.places[l.ObjectOf(e)]; ok {
			return p
		}
	case *ast.SelectorExpr:
		return l.field(e.X, l.Selections[e].Index())
	case *ast.IndexExpr:
		return l.place(e.X).after(l.index(e.Index) * floats(l.TypeOf(e)))
	}
	panic(l.refusal(e))
}

// field follows a path of fields from a struct, or from a pointer to one.
func (l *lanewise) field(e ast.Expr, path []int) place {
	p, t := l.place(e), l.TypeOf(e)
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	for _, i := range path {
		fields := t.Underlying().(*types.Struct)
		p, t = p.after(offset(fields, i)), fields.Field(i).Type()
	}
	return p
}

func (l *lanewise) index(e ast.Expr) int {
	if known := l.Types[e].Value; known != nil {
		i, _ := constant.Int64Val(known)
		return int(i)
	}
	return l.indices[l.ObjectOf(e.(*ast.Ident))]
}

func (l *lanewise) value(e ast.Expr) *node { return l.values(e)[0] }

// condition is computed in every lane, even those in which Go would skip it. It
// must therefore change nothing, and only a method could.
func (l *lanewise) condition(e ast.Expr) *node {
	for n := range ast.Preorder(e) {
		if s, ok := n.(*ast.SelectorExpr); ok && l.Selections[s] != nil && l.Selections[s].Kind() != types.FieldVal {
			panic(l.refusal(s))
		}
	}
	return l.value(e)
}

// values returns every float of some expressions, in order.
func (l *lanewise) values(list ...ast.Expr) (all []*node) {
	for _, e := range list {
		all = append(all, l.expression(ast.Unparen(e))...)
	}
	return all
}

func (l *lanewise) expression(e ast.Expr) []*node {
	if known := l.Types[e].Value; known != nil {
		x, _ := constant.Float32Val(known)
		return []*node{l.number(x)}
	}
	switch e := e.(type) {
	case *ast.CompositeLit:
		return l.values(e.Elts...)
	case *ast.CallExpr:
		return l.call(e)
	case *ast.BinaryExpr:
		return []*node{l.binary(e)}
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			return []*node{l.apply(mul, l.number(-1), l.value(e.X))}
		}
	}
	return l.contents(l.place(e), floats(l.TypeOf(e)))
}

func (l *lanewise) contents(p place, count int) (all []*node) {
	for i := range count {
		all = append(all, l.read(p.row+i))
	}
	return all
}

func (l *lanewise) binary(e *ast.BinaryExpr) *node {
	op, ok := map[token.Token]arithmetic{
		token.ADD: add, token.SUB: sub, token.MUL: mul, token.QUO: div, token.LAND: both,
		token.GTR: above, token.GEQ: atLeast, token.LSS: above, token.LEQ: atLeast,
	}[e.Op]
	if !ok {
		panic(l.refusal(e))
	}
	args := l.values(e.X, e.Y)
	if e.Op == token.LSS || e.Op == token.LEQ {
		slices.Reverse(args)
	}
	return l.apply(op, args...)
}

func (l *lanewise) call(e *ast.CallExpr) []*node {
	args := l.values(e.Args...)
	var callee types.Object
	var receiver place
	switch f := e.Fun.(type) {
	case *ast.Ident:
		if op, ok := map[string]arithmetic{"max": larger, "min": smaller}[f.Name]; ok && len(args) == 2 {
			return []*node{l.apply(op, args...)}
		}
		callee = l.ObjectOf(f)
	case *ast.SelectorExpr:
		if method := l.Selections[f]; method != nil {
			path := method.Index()
			callee, receiver = method.Obj(), l.field(f.X, path[:len(path)-1])
		}
	}
	if l.functions[callee] == nil {
		panic(l.refusal(e))
	}
	return l.inline(l.functions[callee], receiver, args)
}

// inline runs a function whose parameters and results are float32.
func (l *lanewise) inline(f *ast.FuncDecl, receiver place, args []*node) (results []*node) {
	signature, caller, last := l.Defs[f.Name].Type().(*types.Signature), l.result, l.last
	if f.Recv != nil {
		if _, ok := signature.Recv().Type().(*types.Pointer); !ok {
			panic(l.refusal(f))
		}
		l.places[signature.Recv()] = receiver
	}
	l.scoped(func() {
		for i, arg := range args {
			l.places[signature.Params().At(i)] = l.declare(arg)
		}
		count := signature.Results().Len()
		l.result = l.declare(slices.Repeat([]*node{l.number(0)}, count)...)
		l.last = true
		l.statements(f.Body.List)
		results = l.contents(l.result, count)
	})
	l.result, l.last = caller, last
	return results
}
