// Command typecheck checks the module's Go for a system whose C compiler and headers are not at hand.
// It takes every name from C on trust. Its arguments go to go list, which honours GOOS:
//
//	GOOS=darwin typecheck -tags nojack ./...
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// listed is what go list says of a package.
type listed struct {
	Dir, ImportPath   string
	GoFiles, CgoFiles []string
	ImportMap         map[string]string
	DepOnly           bool
}

// importer gives one package those that were checked before it.
type importer struct {
	checked  map[string]*types.Package
	vendored map[string]string
}

func (i importer) Import(path string) (*types.Package, error) {
	return i.checked[cmp.Or(i.vendored[path], path)], nil
}

func main() {
	if err := check(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func check(args []string) error {
	list := exec.Command("go", append([]string{"list", "-deps", "-json"}, args...)...)
	list.Env, list.Stderr = append(os.Environ(), "CGO_ENABLED=1"), os.Stderr
	out, err := list.Output()
	if err != nil {
		return err
	}
	var problems []error
	positions, checked := token.NewFileSet(), map[string]*types.Package{"unsafe": types.Unsafe}
	for packages := json.NewDecoder(bytes.NewReader(out)); packages.More(); { // Each follows its imports.
		var p listed
		if err := packages.Decode(&p); err != nil {
			return err
		}
		files, err := parse(positions, p)
		if err != nil {
			return err
		}
		config := types.Config{
			Importer: importer{checked, p.ImportMap}, FakeImportC: true, IgnoreFuncBodies: p.DepOnly,
			Error: func(err error) {
				fromC := strings.Contains(err.Error(), "with invalid type")
				if !p.DepOnly && !fromC {
					problems = append(problems, err)
				}
			},
		}
		if checked[p.ImportPath] == nil {
			checked[p.ImportPath], _ = config.Check(p.ImportPath, positions, files, nil) // Error has had them all.
		}
	}
	return errors.Join(problems...)
}

func parse(positions *token.FileSet, p listed) (files []*ast.File, err error) {
	for _, name := range slices.Concat(p.GoFiles, p.CgoFiles) {
		file, err := parser.ParseFile(positions, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}
