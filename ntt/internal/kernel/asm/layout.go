package main

import (
	"go/ast"
	exact "go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"log"
)

const layoutFile = "../layout.go"

// layout makes offsets follow the Go declarations.
var layout = readLayout()

func readLayout() *types.Package {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, layoutFile, nil, 0)
	if err != nil {
		log.Fatal(err)
	}
	pkg, err := new(types.Config).Check("kernel", files, []*ast.File{file}, nil)
	if err != nil {
		log.Fatal(err)
	}
	return pkg
}

var sizes = types.SizesFor("gc", "amd64")

func sizeOf(typeName string) int {
	return int(sizes.Sizeof(layout.Scope().Lookup(typeName).Type()))
}

func offsetOf(typeName, fieldName string) int {
	var fields []*types.Var
	for field := range layout.Scope().Lookup(typeName).Type().Underlying().(*types.Struct).Fields() {
		fields = append(fields, field)
		if field.Name() == fieldName {
			return int(sizes.Offsetsof(fields)[len(fields)-1])
		}
	}
	panic("no field " + fieldName + " in " + typeName)
}

func valueOf(name string) int {
	value, _ := exact.Int64Val(layout.Scope().Lookup(name).(*types.Const).Val())
	return int(value)
}
