package main

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
)

// source is parsed and type-checked Go code.
type source struct {
	types.Info
	positions *token.FileSet
	scope     *types.Scope
	functions map[types.Object]*ast.FuncDecl
}

// readSource reads some files of a package, which must not depend on the package's other files.
func readSource(dir string, names ...string) (*source, error) {
	s := &source{positions: token.NewFileSet(), functions: map[types.Object]*ast.FuncDecl{}, Info: types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
	var files []*ast.File
	for _, name := range names {
		file, err := parser.ParseFile(s.positions, filepath.Join(dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	config := types.Config{Importer: importer.ForCompiler(s.positions, "source", nil)}
	checked, err := config.Check(dir, s.positions, files, &s.Info)
	if err != nil {
		return nil, err
	}
	s.scope = checked.Scope()
	for _, file := range files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				s.functions[s.Defs[f.Name]] = f
			}
		}
	}
	return s, nil
}

// unsupported returns the message for code that the vectoriser cannot compile.
func (s *source) unsupported(n ast.Node) string {
	return s.positions.Position(n.Pos()).String() + ": this cannot be vectorised"
}

// floats counts the float32 values in a type, and panics if it holds anything else.
func floats(t types.Type) int {
	switch t := t.Underlying().(type) {
	case *types.Struct:
		return offset(t, t.NumFields())
	case *types.Array:
		return int(t.Len()) * floats(t.Elem())
	case *types.Basic:
		if t.Kind() == types.Float32 {
			return 1
		}
	}
	panic(t.String() + " is not made of float32")
}

// offset counts the float32 values before a field.
func offset(t *types.Struct, field int) (sum int) {
	for i := range field {
		sum += floats(t.Field(i).Type())
	}
	return sum
}
